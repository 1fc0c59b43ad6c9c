/** Ollama's own API. A stream's lines have the shape of the whole reply. */

import type { Reply } from "../reply.ts";
import { type ChatCall, fieldsOfChatCall } from "./chat.ts";
import { each } from "./fields.ts";

interface OllamaReply {
  message?: { content?: string; tool_calls?: ChatCall[] };
  response?: string;
  done?: boolean;
  done_reason?: string;
}

export function readOllama(data: OllamaReply, reply: Reply): boolean {
  const { message, response, done, done_reason: reason } = data;
  if (typeof done !== "boolean" || (message ?? response ?? reason) === undefined) {
    return false;
  }
  reply.addText(message?.content ?? response);
  for (const call of each(message?.tool_calls)) reply.addCall(fieldsOfChatCall(call));
  reply.stopFor(done ? reason || "stop" : reply.isStreamed ? undefined : "in_progress");
  return true;
}
