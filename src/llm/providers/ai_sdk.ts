/** The Vercel AI SDK: the result of `generateText` or a step, `fullStream`, and the UI message stream. */

import { JsonError } from "../../errors.ts";
import { isRecord } from "../../option_checks.ts";
import { parseNatively } from "../../scan/native.ts";
import type { CallFields, Reply } from "../reply.ts";
import { stopFor } from "../stops.ts";
import { each, matches } from "./fields.ts";

interface Call {
  toolCallId?: string;
  toolName?: string;
  input?: unknown;
  /** Its input is the text that did not parse, or the value that did not fit. */
  invalid?: boolean;
  providerExecuted?: boolean;
}

interface End {
  finishReason?: string | { unified?: string; raw?: string };
  /** The provider's own word. The UI message stream leaves it out. */
  rawFinishReason?: string;
}

/** Its `output` is a getter that may throw, so nothing here may touch that. */
interface AiResult extends End {
  text?: string;
  toolCalls?: Call[];
  content?: unknown;
}

interface Part extends Call, End {
  type: string;
  id?: string;
  text?: string;
  delta?: string;
  inputTextDelta?: string;
  inputEncoding?: string;
  providerMetadata?: { openai?: { phase?: string } };
}

/** The ids of texts that are no part of the answer. */
class Commentary extends Set<unknown> {}

/** A string that the SDK has parsed and accepted is free text, unless it is an object encoded twice. */
function fieldsOf({ toolCallId: id, toolName: name, input: args, invalid }: Call): CallFields {
  const isCustom = typeof args === "string" && !invalid && !isRecord(parseNatively(args));
  return { id, name, args, isCustom };
}

/** The SDK has no word for a pause, and calls it "stop" or "other". */
function reasonOf({ finishReason, rawFinishReason }: End): unknown {
  const { unified, raw } = typeof finishReason === "object" && finishReason !== null
    ? finishReason
    : { unified: finishReason, raw: rawFinishReason };
  if (typeof raw !== "string" || raw === "") return unified;
  return unified === "other" || stopFor(raw).kind === "unfinished" ? raw : unified;
}

/** The SDK makes up a last part for a stream that broke off. */
const isMadeUp = (end: End): boolean =>
  end.finishReason === "other" && "rawFinishReason" in end && end.rawFinishReason === undefined;

const isCommentary = (part: Part): boolean => part.providerMetadata?.openai?.phase === "commentary";

export function readAiResult(result: AiResult, reply: Reply): boolean {
  const { text, finishReason, content, toolCalls } = result;
  if (typeof text !== "string" || !matches(finishReason, /^[a-z-]+$/)) return false;
  const parts = each(content as Part[]);
  const answer = parts.filter((part) => part.type === "text" && !isCommentary(part));
  for (const part of parts.some(isCommentary) ? answer : [result]) reply.addText(part.text);
  for (const call of each(toolCalls ?? parts.filter(({ type }) => type === "tool-call"))) {
    if (!call.providerExecuted) reply.addCall(fieldsOf(call));
  }
  reply.stopFor(reasonOf(result));
  return true;
}

const PART =
  /^(?:(?:start|finish)(?:-step)?|abort|(?:text|reasoning)-(?:start|delta|end)|tool-[a-z-]+)$/;

export function readAiPart(part: Part, reply: Reply): boolean {
  const { type } = part;
  if (!matches(type, PART)) return false;
  const id = part.toolCallId ?? part.id;
  const commentary = reply.state(Commentary);
  switch (type) {
    case "start-step":
      commentary.clear();
      reply.beginStep();
      break;
    case "text-start":
      if (isCommentary(part)) commentary.add(id);
      break;
    case "text-delta":
      if (!commentary.has(id)) reply.addText(part.text ?? part.delta);
      break;
    case "tool-input-delta":
      if (reply.hasCallAt(id)) reply.addToCall(id, { args: part.delta ?? part.inputTextDelta });
      break;
    case "tool-input-start":
      if (part.providerExecuted) break;
      reply.setCall(id, { id, name: part.toolName, isCustom: part.inputEncoding === "text" });
      break;
    case "tool-call":
    case "tool-input-available":
      if (!part.providerExecuted) reply.setCall(id, fieldsOf(part));
      break;
    case "tool-input-error":
      if (!part.providerExecuted) reply.setCall(id, fieldsOf({ ...part, invalid: true }));
      break;
    case "abort":
      throw new JsonError("ABORTED", "The request was aborted");
    case "finish":
    case "finish-step":
      if (isMadeUp(part)) break;
      reply.hasEnded ||= type === "finish";
      reply.stopFor(reasonOf(part));
  }
  return true;
}
