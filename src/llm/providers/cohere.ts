/** Cohere's chat, in both versions. Its SDK has camel case for the wire's snake case. */

import { providerFault, type Reply } from "../reply.ts";
import { type ChatCall, fieldsOfChatCall } from "./chat.ts";
import { addContent, type Content, each, matches } from "./fields.ts";

interface End {
  finishReason?: string;
  finish_reason?: string;
}

interface Calls<T> {
  toolCalls?: T;
  tool_calls?: T;
}

const reasonIn = (end: End | undefined): unknown => end?.finishReason ?? end?.finish_reason;
const callsIn = <T>(holder: Calls<T> | undefined): T | undefined =>
  holder?.toolCalls ?? holder?.tool_calls;

interface Chat extends End {
  message?: Calls<ChatCall[]> & { content?: Content };
}

export function readCohere(chat: Chat, reply: Reply): boolean {
  const { message } = chat;
  if (typeof message !== "object" || message === null || !reasonIn(chat)) return false;
  addContent(message.content, reply);
  for (const call of each(callsIn(message))) reply.addCall(fieldsOfChatCall(call));
  reply.stopFor(reasonIn(chat));
  return true;
}

interface ChatEvent {
  type: string;
  index?: number;
  delta?: End & { error?: string; message?: Calls<ChatCall> & { content?: { text?: string } } };
}

const EVENT = /^(?:message|content|tool-plan|tool-call|citation)-(?:start|delta|end)$/;

export function readCohereEvent({ type, index, delta }: ChatEvent, reply: Reply): boolean {
  if (!matches(type, EVENT)) return false;
  if (delta?.error) throw providerFault(delta.error);
  if (type.startsWith("content-")) reply.addText(delta?.message?.content?.text);
  const call = callsIn(delta?.message);
  if (call && type.startsWith("tool-call-")) reply.addToCall(index, fieldsOfChatCall(call));
  reply.stopFor(reasonIn(delta));
  return true;
}

interface ChatV1 extends End, Calls<{ name?: string; parameters?: unknown }[]> {
  text?: string;
}

export function readCohereV1(chat: ChatV1, reply: Reply): boolean {
  if (typeof chat.text !== "string" || !reasonIn(chat)) return false;
  reply.addText(chat.text);
  for (const { name, parameters } of each(callsIn(chat))) reply.addCall({ name, args: parameters });
  reply.stopFor(reasonIn(chat));
  return true;
}

interface CallDelta {
  index?: number;
  name?: string;
  parameters?: string;
}

interface EventV1 extends ChatV1 {
  eventType?: string;
  event_type?: string;
  toolCallDelta?: CallDelta;
  tool_call_delta?: CallDelta;
  response?: ChatV1;
}

const EVENT_V1 = /^(?:stream-(?:start|end)|[a-z-]+-generation|tool-calls-chunk|search-results)$/;

export function readCohereV1Event(event: EventV1, reply: Reply): boolean {
  const type = event.eventType ?? event.event_type;
  if (!matches(type, EVENT_V1)) return false;
  if (type === "text-generation") reply.addText(event.text);
  const { index, name, parameters } = event.toolCallDelta ?? event.tool_call_delta ?? {};
  if (name || parameters) reply.addToCall(index, { name, args: parameters });
  for (const [place, call] of each(callsIn(event) ?? callsIn(event.response)).entries()) {
    reply.setCall(place, { name: call.name, args: call.parameters });
  }
  reply.stopFor(reasonIn(event));
  return true;
}
