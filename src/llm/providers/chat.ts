/** Chat Completions: OpenAI, DeepSeek and most servers, and in camel case the SDKs of Mistral and OpenRouter. */

import { type CallFields, providerFault, type Reply } from "../reply.ts";
import { addContent, type Content, each } from "./fields.ts";

export interface ChatCall {
  index?: number;
  id?: string;
  function?: { name?: string; arguments?: unknown } | null;
  custom?: { name?: string; input?: string } | null;
}

interface ChatMessage {
  content?: Content;
  refusal?: string | null;
  audio?: { transcript?: string } | null;
  tool_calls?: ChatCall[] | null;
  toolCalls?: ChatCall[] | null;
  function_call?: ChatCall["function"];
}

interface Choice {
  index?: number;
  text?: string;
  message?: ChatMessage;
  messages?: (ChatMessage & { role?: string })[];
  delta?: ChatMessage;
  error?: unknown;
  finish_reason?: string | null;
  finishReason?: string | null;
}

export function fieldsOfChatCall({ id, function: called, custom }: ChatCall): CallFields {
  return custom
    ? { id, name: custom.name, args: custom.input, isCustom: true }
    : { id, name: called?.name, args: called?.arguments };
}

class Deltas {
  haveBegun = false;
}

/** Only the first choice counts. */
export function readChat({ choices }: { choices?: Choice[] }, reply: Reply): boolean {
  if (!Array.isArray(choices)) return false;
  const choice = each(choices).find(({ index }) => !index) ?? {};
  const { text, message, messages, delta } = choice;
  if (choice.error) throw providerFault(choice.error);
  const deltas = reply.state(Deltas);
  // Some servers send both, and then the message only repeats the deltas.
  if (delta && (reply.isStreamed || !message)) {
    deltas.haveBegun = true;
    readChatMessage(delta, reply, true);
  } else if (!deltas.haveBegun || reply.isEmpty) {
    const last = message ?? each(messages).findLast(({ role }) => role !== "tool");
    if (last) readChatMessage(last, reply, false);
    else reply.addText(text);
  }
  reply.stopFor(choice.finish_reason ?? choice.finishReason);
  return true;
}

function readChatMessage(message: ChatMessage, reply: Reply, isDelta: boolean): void {
  addContent(message.content || message.audio?.transcript, reply);
  reply.addRefusal(message.refusal);
  const listed = each(message.tool_calls ?? message.toolCalls);
  const calls = listed.length === 0 && message.function_call
    ? [{ function: message.function_call }]
    : listed;
  for (const call of calls) {
    const fields = fieldsOfChatCall(call);
    if (!fields.id && !fields.name && !fields.args) continue;
    if (isDelta) reply.addToCall((call as ChatCall).index ?? 0, fields);
    else reply.addCall(fields);
  }
}
