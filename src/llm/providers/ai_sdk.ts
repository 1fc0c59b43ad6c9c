/** The Vercel AI SDK: the result of `generateText` or a step, `fullStream`, and the UI message stream. */

import { JsonError } from "../../errors.ts";
import type { CallFields, Reply } from "../reply.ts";
import { each, matches } from "./fields.ts";

interface Call {
  toolCallId?: string;
  toolName?: string;
  input?: unknown;
  /** Its input is the text that did not parse, or the value that did not fit. */
  invalid?: boolean;
  providerExecuted?: boolean;
}

/** Its `output` is a getter that may throw, so nothing here may touch that. */
interface AiResult {
  text?: string;
  finishReason?: string;
  toolCalls?: Call[];
  content?: unknown;
}

interface Part extends Call {
  type: string;
  id?: string;
  text?: string;
  delta?: string;
  inputTextDelta?: string;
  finishReason?: string | { unified?: string };
  providerMetadata?: { openai?: { phase?: string } };
}

/** The ids of texts that are no part of the answer. */
class Commentary extends Set<unknown> {}

const fieldsOf = ({ toolCallId: id, toolName: name, input: args }: Call): CallFields => ({
  id,
  name,
  args,
});

const isCommentary = (part: Part): boolean => part.providerMetadata?.openai?.phase === "commentary";

export function readAiResult(result: AiResult, reply: Reply): boolean {
  const { text, finishReason, content, toolCalls } = result;
  if (typeof text !== "string" || !matches(finishReason, /^[a-z-]+$/)) return false;
  const parts = each(content as Part[]);
  if (!parts.some(isCommentary)) reply.addText(text);
  else {for (const part of parts) {
      if (part.type === "text" && !isCommentary(part)) reply.addText(part.text);
    }}
  for (const call of each(toolCalls ?? parts.filter(({ type }) => type === "tool-call"))) {
    if (!call.providerExecuted) reply.addCall(fieldsOf(call));
  }
  reply.stopFor(finishReason);
  return true;
}

const PART =
  /^(?:(?:start|finish)(?:-step)?|abort|(?:text|reasoning)-(?:start|delta|end)|tool-[a-z-]+)$/;

export function readAiPart(part: Part, reply: Reply): boolean {
  const { type, finishReason } = part;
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
    case "tool-call":
    case "tool-input-available":
    case "tool-input-error":
      if (!part.providerExecuted) reply.setCall(id, { ...fieldsOf(part), id });
      break;
    case "abort":
      throw new JsonError("ABORTED", "The request was aborted");
    case "finish":
    case "finish-step":
      reply.hasEnded ||= type === "finish";
      reply.stopFor(typeof finishReason === "object" ? finishReason?.unified : finishReason);
  }
  return true;
}
