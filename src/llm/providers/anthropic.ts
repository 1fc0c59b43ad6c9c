/** Anthropic's Messages. */

import type { Reply } from "../reply.ts";
import { each, matches } from "./fields.ts";

interface Block {
  type?: string;
  text?: string;
  id?: string;
  name?: string;
  input?: unknown;
}

interface Stop {
  stop_reason?: string | null;
  stop_details?: { explanation?: string | null } | null;
}

interface Message extends Stop {
  content?: Block[];
  tool_calls?: unknown;
  toolCalls?: unknown;
}

interface MessageEvent {
  type: string;
  index?: number;
  message?: Message;
  content_block?: Block;
  delta?: Stop & { type?: string; text?: string; partial_json?: string };
}

export function readMessage(message: Message, reply: Reply): boolean {
  // One with a list of calls is another provider's message, taken out of its response.
  if (!Array.isArray(message.content) || (message.tool_calls ?? message.toolCalls)) return false;
  const blocks = each(message.content);
  if (blocks.some(({ type }) => type === undefined || type === "tool-call")) return false;
  for (const { type, text, id, name, input } of blocks) {
    if (type === "text") reply.addText(text);
    if (type === "tool_use") reply.addCall({ id, name, args: input });
  }
  readStop(message, reply);
  return true;
}

function readStop({ stop_reason: reason, stop_details }: Stop, reply: Reply): void {
  reply.stopFor(reason);
  if (reason !== "refusal") return;
  reply.addRefusal(reply.refusal === undefined ? stop_details?.explanation : undefined);
  reply.refusal ??= "";
}

export function readMessageEvent(event: MessageEvent, reply: Reply): boolean {
  const { type, index, message, content_block: block, delta } = event;
  if (!matches(type, /^(?:message_|content_block_|ping$)/)) return false;
  // Its text is left to the deltas, as the SDK's helper goes on writing into this very message.
  for (const [place, block] of each(message?.content).entries()) beginCall(place, block, reply);
  if (block?.type === "text") reply.addText(block.text);
  if (block) beginCall(index, block, reply);
  if (delta?.type === "text_delta") reply.addText(delta.text);
  // The provider's own tools stream their input too.
  if (delta?.type === "input_json_delta" && reply.hasCallAt(index)) {
    reply.addToCall(index, { args: delta.partial_json });
  }
  readStop(delta ?? message ?? {}, reply);
  reply.hasEnded ||= type === "message_stop";
  return true;
}

/** An empty input only holds the place for the deltas. */
function beginCall(place: unknown, { type, id, name, input }: Block, reply: Reply): void {
  if (type !== "tool_use") return;
  reply.setCall(place, { id, name, args: Object.keys(Object(input)).length > 0 ? input : "" });
}
