/** LangChain's AIMessage and AIMessageChunk. */

import type { Reply } from "../reply.ts";
import { stopFor } from "../stops.ts";
import { each } from "./fields.ts";

interface Call {
  index?: number;
  id?: string;
  name?: string;
  args?: unknown;
  isCustomTool?: boolean;
}

interface Block extends Call {
  type?: string;
  text?: string;
  thought?: boolean;
  phase?: string;
  extras?: { phase?: string };
  input?: unknown;
}

interface Metadata {
  [key: string]: unknown;
  messageStop?: { stopReason?: string };
  incomplete_details?: { reason?: string } | null;
}

interface AiMessage {
  type?: string;
  content?: string | Block[];
  tool_calls?: Call[];
  invalid_tool_calls?: Call[];
  tool_call_chunks?: Call[];
  response_metadata?: Metadata;
  additional_kwargs?: Metadata;
}

/** Each provider's own name for it. */
const STOP_KEYS = ["finish_reason", "finishReason", "stop_reason", "stopReason", "done_reason"];

export function readLangChain(message: AiMessage, reply: Reply): boolean {
  const { type, content, response_metadata: metadata, additional_kwargs: extra } = message;
  if (type !== "ai") return false;
  if (typeof content === "string") reply.addText(content);
  const blocks = each(content as Block[]);
  for (const { type, text, thought, phase, extras } of blocks) {
    const isAside = thought || (phase ?? extras?.phase) === "commentary";
    if ((type === "text" || type === "text_delta") && !isAside) reply.addText(text);
  }
  reply.addRefusal(extra?.refusal);
  readCalls(message, blocks, reply);
  readStop({ ...extra, ...metadata }, reply);
  return true;
}

function readCalls(message: AiMessage, blocks: readonly Block[], reply: Reply): void {
  const chunks = each(message.tool_call_chunks);
  // A chunk's `tool_calls` are its pieces, completed as if nothing were missing.
  for (const { index, id, name, args, isCustomTool: isCustom } of chunks) {
    if (reply.isStreamed) reply.addToCall(index ?? 0, { id, name, args, isCustom });
    else reply.addCall({ id, name, args, isCustom });
  }
  if (chunks.length > 0) return;
  const listed = [...each(message.tool_calls), ...each(message.invalid_tool_calls)];
  const ids = new Set(listed.map(({ id }) => id));
  const onlyInContent = blocks.filter(({ type, id }) =>
    /^(?:tool_use|(?:invalid_)?tool_call)$/.test(typeof type === "string" ? type : "") &&
    (id === undefined ? listed.length === 0 : !ids.has(id))
  );
  for (const { id, name, args, input } of [...listed, ...onlyInContent] as Block[]) {
    reply.addCall({ id, name, args: args ?? input });
  }
}

function readStop(metadata: Metadata, reply: Reply): void {
  const { messageStop, incomplete_details: details, status } = metadata;
  const own = STOP_KEYS.map((key) => metadata[key]).find(Boolean) ?? messageStop?.stopReason ??
    (details?.reason === "content_filter" ? details.reason : status);
  const isUnknown = typeof own !== "string" || stopFor(own).kind === "failed";
  reply.stopFor(isUnknown ? metadata.normalized_finish_reason ?? own : own);
}
