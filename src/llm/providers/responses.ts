/** OpenAI's Responses. */

import { type CallFields, providerFault, type Reply } from "../reply.ts";
import { each, matches } from "./fields.ts";

interface Item {
  type: string;
  call_id?: string;
  name?: string;
  arguments?: string;
  input?: string;
  phase?: string | null;
  content?: { type: string; text?: string; refusal?: string }[];
}

interface Response {
  status?: string;
  output?: Item[];
  error?: unknown;
  incomplete_details?: { reason?: string } | null;
}

interface ResponseEvent {
  type: string;
  output_index?: number;
  item_id?: string;
  delta?: string;
  text?: string;
  arguments?: string;
  input?: string;
  item?: Item;
  response?: Response;
}

class Items {
  /** The places of messages that are no part of the answer. */
  readonly commentary = new Set<unknown>();
  /** Those of messages whose text has been taken. */
  readonly read = new Set<unknown>();
  readonly placeOfCall = new Map<unknown, unknown>();
}

function callIn({ type, call_id: id, name, arguments: args, input }: Item): CallFields | undefined {
  if (type === "custom_tool_call") return { id, name, args: input, isCustom: true };
  return type === "function_call" ? { id, name, args } : undefined;
}

function addMessage({ type, phase, content }: Item, reply: Reply): void {
  if (type !== "message") return;
  for (const { type, text, refusal } of each(content)) {
    if (type === "output_text" && phase !== "commentary") reply.addText(text);
    reply.addRefusal(refusal);
  }
}

export function readResponse(response: Response, reply: Reply): boolean {
  if (!Array.isArray(response.output)) return false;
  for (const item of each(response.output)) {
    const call = callIn(item);
    if (call === undefined) addMessage(item, reply);
    else reply.addCall(call);
  }
  readEnd(response, reply);
  return true;
}

function readEnd({ status, error, incomplete_details: details }: Response, reply: Reply): void {
  if (error) throw providerFault(error);
  reply.stopFor(
    details?.reason === "content_filter" ? details.reason : details ? "incomplete" : status,
  );
}

export function readResponseEvent(event: ResponseEvent, reply: Reply): boolean {
  const { type, delta, item, response } = event;
  if (!matches(type, /^response\./)) return false;
  const place = event.output_index ?? event.item_id;
  const items = reply.state(Items);
  switch (type.slice("response.".length)) {
    case "output_text.delta":
      items.read.add(place);
      if (!items.commentary.has(place)) reply.addText(delta);
      break;
    case "output_text.done":
      if (!items.read.has(place) && !items.commentary.has(place)) reply.addText(event.text);
      items.read.add(place);
      break;
    case "refusal.delta":
      items.read.add(place);
      reply.addRefusal(delta);
      break;
    case "function_call_arguments.delta":
    case "custom_tool_call_input.delta":
      reply.addToCall(place, { args: delta });
      break;
    case "function_call_arguments.done":
    case "custom_tool_call_input.done":
      reply.setCall(place, { args: event.arguments ?? event.input });
      break;
    case "output_item.added":
    case "output_item.done":
      if (item) readItem(item, place, type.endsWith("done"), reply);
      break;
    case "completed":
    case "incomplete":
    case "failed":
    case "cancelled":
      readLast({ status: type.slice("response.".length), ...response }, reply);
  }
  return true;
}

function readItem(item: Item, place: unknown, isDone: boolean, reply: Reply): void {
  const { commentary, read, placeOfCall } = reply.state(Items);
  const call = callIn(item);
  if (call !== undefined) {
    if (call.id && !placeOfCall.has(call.id)) placeOfCall.set(call.id, place);
    reply.setCall(place, call);
  } else if (item.phase === "commentary") commentary.add(place);
  else if (isDone && !read.has(place) && each(item.content).length > 0) {
    if (item.type === "message") read.add(place);
    addMessage(item, reply);
  }
}

/** The last event repeats all items, and may be the only one to have some. */
function readLast(response: Response, reply: Reply): void {
  const { placeOfCall } = reply.state(Items);
  const hasText = reply.text !== "";
  for (const [index, item] of each(response.output).entries()) {
    const call = callIn(item);
    if (call !== undefined) reply.setCall(placeOfCall.get(call.id) ?? index, call);
    else if (!hasText && reply.refusal === undefined) addMessage(item, reply);
  }
  readEnd(response, reply);
}
