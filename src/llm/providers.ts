/**
 * The responses and stream events of each provider. These types hold only the fields that are read,
 * and the tests check them against the official SDKs.
 */

import { isRecord } from "../option_checks.ts";
import { providerFault, type Reply } from "./reply.ts";

/** The objects in what should be a list of them. A proxy may send `null`, or anything else. */
function each<T>(list: readonly T[] | null | undefined): T[] {
  return Array.isArray(list) ? list.filter(isRecord) as T[] : [];
}

interface ChatCall {
  index?: number;
  id?: string;
  function?: { name?: string; arguments?: unknown } | null;
}

interface ChatMessage {
  content?: string | { type: string; text?: string }[] | null;
  refusal?: string | null;
  tool_calls?: ChatCall[] | null;
  function_call?: ChatCall["function"];
}

interface ChatCompletion {
  choices: {
    index?: number;
    message?: ChatMessage;
    delta?: ChatMessage;
    finish_reason?: string | null;
  }[];
}

/** OpenAI's Chat Completions, whole or as a chunk. Only the first choice counts. */
function readChat({ choices }: ChatCompletion, reply: Reply): void {
  const choice = each(choices).find(({ index }) => !index);
  const { content, refusal, tool_calls, function_call } = choice?.message ?? choice?.delta ?? {};
  if (!Array.isArray(content)) reply.addText(content);
  else for (const part of each(content)) if (part.type === "text") reply.addText(part.text);
  reply.addRefusal(refusal);
  const calls: ChatCall[] = each(tool_calls ?? [{ function: function_call }]);
  for (const [position, { index = position, id, function: called }] of calls.entries()) {
    if (called) reply.addToCall(index, id, called.name, called.arguments);
  }
  if (choice?.finish_reason) reply.hasStopped = true;
  if (choice?.finish_reason === "length") reply.hitTokenLimit = true;
  if (choice?.finish_reason === "content_filter") reply.filtered = choice.finish_reason;
}

interface OutputItem {
  type: string;
  call_id?: string;
  name?: string;
  arguments?: string;
  content?: { type: string; text?: string; refusal?: string }[];
}

interface OpenAiResponse {
  status?: string;
  output?: OutputItem[];
  error?: unknown;
  incomplete_details?: { reason?: string } | null;
}

/** OpenAI's Responses. */
function readResponse(response: OpenAiResponse, reply: Reply): void {
  for (const [index, item] of each(response.output).entries()) {
    if (item.type === "function_call") {
      reply.addToCall(index, item.call_id, item.name, item.arguments);
    }
    if (item.type !== "message") continue;
    for (const { type, text, refusal } of each(item.content)) {
      if (type === "output_text") reply.addText(text);
      reply.addRefusal(refusal);
    }
  }
  readResponseEnd(response, reply);
}

function readResponseEnd(
  { status, error, incomplete_details }: OpenAiResponse,
  reply: Reply,
): void {
  if (error) throw providerFault(error);
  if (status === "completed" || status === "incomplete") reply.hasStopped = true;
  if (incomplete_details?.reason === "content_filter") reply.filtered = incomplete_details.reason;
  else if (incomplete_details) reply.hitTokenLimit = true;
}

interface ResponseEvent {
  type: string;
  delta?: string;
  output_index?: number;
  item?: OutputItem;
  response?: OpenAiResponse;
}

function readResponseEvent(
  { type, delta, output_index: index, item, response }: ResponseEvent,
  reply: Reply,
): void {
  if (type === "response.output_text.delta") reply.addText(delta);
  else if (type === "response.refusal.delta") reply.addRefusal(delta);
  else if (type === "response.function_call_arguments.delta") {
    reply.addToCall(index, undefined, undefined, delta);
  } else if (item?.type === "function_call") {
    // The finished item repeats what its deltas said.
    reply.addToCall(
      index,
      item.call_id,
      item.name,
      reply.calls.get(index)?.text ? "" : item.arguments,
    );
  } else if (response) readResponseEnd(response, reply);
}

interface Block {
  type: string;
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
  content: Block[];
}

/** Anthropic's Messages. */
function readMessage(message: Message, reply: Reply): void {
  for (const [index, { type, text, id, name, input }] of each(message.content).entries()) {
    if (type === "text") reply.addText(text);
    if (type === "tool_use") reply.addToCall(index, id, name, input);
  }
  readStop(message, reply);
}

function readStop({ stop_reason: reason, stop_details }: Stop, reply: Reply): void {
  if (reason) reply.hasStopped = true;
  if (reason === "max_tokens" || reason === "model_context_window_exceeded") {
    reply.hitTokenLimit = true;
  }
  if (reason === "refusal") reply.refusal ??= String(stop_details?.explanation ?? "");
}

interface MessageEvent {
  index?: number;
  content_block?: Block;
  delta?: Stop & { type?: string; text?: string; partial_json?: string };
}

function readMessageEvent(
  { index, content_block: block, delta }: MessageEvent,
  reply: Reply,
): void {
  if (block?.type === "text") reply.addText(block.text);
  if (block?.type === "tool_use") reply.addToCall(index, block.id, block.name, "");
  if (delta?.type === "text_delta") reply.addText(delta.text);
  // The provider's own tools stream their input too.
  if (delta?.type === "input_json_delta" && reply.calls.has(index)) {
    reply.addToCall(index, undefined, undefined, delta.partial_json);
  }
  readStop(delta ?? {}, reply);
}

interface GeminiResponse {
  promptFeedback?: { blockReason?: string };
  candidates?: {
    index?: number;
    finishReason?: string;
    content?: {
      parts?: {
        text?: string;
        thought?: boolean;
        functionCall?: { id?: string; name?: string; args?: unknown };
      }[];
    };
  }[];
}

const GEMINI_FILTERS = /SAFETY|RECITATION|BLOCKLIST|PROHIBITED|SPII|LANGUAGE/;

/** Gemini, whole or as a chunk. */
function readGemini({ candidates, promptFeedback }: GeminiResponse, reply: Reply): void {
  const { content, finishReason = "" } = each(candidates).find(({ index }) => !index) ?? {};
  for (const { text, thought, functionCall: call } of each(content?.parts)) {
    if (!thought) reply.addText(text);
    if (call) reply.addToCall(reply.calls.size, call.id, call.name, call.args ?? {});
  }
  if (finishReason === "MAX_TOKENS") reply.hitTokenLimit = true;
  if (finishReason === "MALFORMED_FUNCTION_CALL") throw providerFault(finishReason);
  const filter = GEMINI_FILTERS.test(finishReason) ? finishReason : promptFeedback?.blockReason;
  if (filter) reply.filtered ??= String(filter);
}

/** Adds a response or an event to the reply, and tells whether it was one. */
export function absorb(data: unknown, reply: Reply): boolean {
  const fields = Object(data);
  const type = typeof fields.type === "string" ? fields.type : "";
  if (type === "error" || fields.error) throw providerFault(fields.error ?? fields);
  if (Array.isArray(fields.choices)) readChat(fields, reply);
  else if (Array.isArray(fields.output)) readResponse(fields, reply);
  else if (Array.isArray(fields.content)) readMessage(fields, reply);
  else if (type.startsWith("response.")) readResponseEvent(fields, reply);
  else if (/^(?:message_|content_block_|ping$)/.test(type)) readMessageEvent(fields, reply);
  else if (fields.candidates ?? fields.promptFeedback ?? fields.usageMetadata) {
    readGemini(fields, reply);
  } else return false;
  return true;
}
