/** LangChain's AIMessage and AIMessageChunk. */

import type { CallFields, Reply } from "../reply.ts";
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
  refusal?: string;
}

interface Metadata {
  [key: string]: unknown;
  messageStop?: { stopReason?: string };
  incomplete_details?: { reason?: string } | null;
  /** The calls as Chat Completions and Responses gave them. */
  tool_calls?: { id?: string }[];
  output?: { call_id?: string }[];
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

/** The places of blocks that are no part of the answer. Only a block's first chunk has its phase. */
class Commentary extends Set<unknown> {}

export function readLangChain(message: AiMessage, reply: Reply): boolean {
  const { type, content, response_metadata: metadata, additional_kwargs: extra } = message;
  if (type !== "ai") return false;
  if (typeof content === "string") reply.addText(content);
  const blocks = each(content as Block[]);
  for (const block of blocks) readBlock(block, reply);
  reply.addRefusal(extra?.refusal);
  readCalls(message, blocks, reply);
  readStop({ ...extra, ...metadata }, reply);
  return true;
}

function readBlock(block: Block, reply: Reply): void {
  const { type, index, text, thought, phase = block.extras?.phase } = block;
  if (type === "refusal") reply.addRefusal(block.refusal);
  if (type !== "text" && type !== "text_delta") return;
  const commentary = reply.state(Commentary);
  if (phase === "commentary") commentary.add(index);
  else if (phase || index === undefined) commentary.delete(index);
  if (!thought && !commentary.has(index)) reply.addText(text);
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
  for (const call of inOrder([...listed, ...onlyInContent], message, blocks)) {
    reply.addCall(fieldsOf(call));
  }
}

/** LangChain wraps a custom tool's text in an object. */
function fieldsOf({ id, name, args, input, isCustomTool: isCustom }: Block): CallFields {
  return { id, name, args: (isCustom ? Object(args).input : args) ?? input, isCustom };
}

/** Calls that did not parse are listed apart, yet order matters: the token limit cuts the last. */
function inOrder(calls: Block[], message: AiMessage, blocks: readonly Block[]): Block[] {
  const ids = [
    ...each(message.additional_kwargs?.tool_calls).map(({ id }) => id),
    ...each(message.response_metadata?.output).map(({ call_id }) => call_id),
    ...blocks.map(({ id }) => id),
  ];
  const places = new Map([...new Set(ids)].map((id, place) => [id, place]));
  if (!calls.every(({ id }) => id !== undefined && places.has(id))) return calls;
  return calls.sort((a, b) => places.get(a.id)! - places.get(b.id)!);
}

function readStop(metadata: Metadata, reply: Reply): void {
  const { messageStop, incomplete_details: details, status } = metadata;
  const own = STOP_KEYS.map((key) => metadata[key]).find(Boolean) ?? messageStop?.stopReason ??
    (details?.reason === "content_filter" ? details.reason : status);
  if (own === "refusal") reply.refusal ??= "";
  const isUnknown = typeof own !== "string" || stopFor(own).kind === "failed";
  reply.stopFor(isUnknown ? metadata.normalized_finish_reason ?? own : own);
}
