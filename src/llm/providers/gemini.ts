/** Gemini's generateContent, whole or as a chunk. */

import type { Reply } from "../reply.ts";
import { each } from "./fields.ts";
import { type PartialArgument, PartialArguments } from "./partial_arguments.ts";

interface FunctionCall {
  id?: string;
  name?: string;
  args?: unknown;
  partialArgs?: PartialArgument[];
  willContinue?: boolean;
}

interface GeminiResponse {
  promptFeedback?: { blockReason?: string };
  usageMetadata?: unknown;
  candidates?: {
    index?: number;
    finishReason?: string;
    content?: { parts?: { text?: string; thought?: boolean; functionCall?: FunctionCall }[] };
  }[];
}

class OpenCall {
  arguments: PartialArguments | undefined;
}

export function readGemini(response: GeminiResponse, reply: Reply): boolean {
  const { candidates, promptFeedback, usageMetadata } = response;
  if (!(candidates ?? promptFeedback ?? usageMetadata)) return false;
  const { content, finishReason } = each(candidates).find(({ index }) => !index) ?? {};
  for (const { text, thought, functionCall } of each(content?.parts)) {
    if (!thought) reply.addText(text);
    if (functionCall) readCall(functionCall, reply);
  }
  if (finishReason !== "FINISH_REASON_UNSPECIFIED") reply.stopFor(finishReason);
  if (finishReason) reply.state(OpenCall).arguments?.passOn(reply);
  const blocked = promptFeedback?.blockReason;
  if (blocked) {
    reply.stop = { kind: "filtered", reason: typeof blocked === "string" ? blocked : "" };
  }
  return true;
}

function readCall({ id, name, args, partialArgs, willContinue }: FunctionCall, reply: Reply): void {
  const open = reply.state(OpenCall);
  const isSame = open.arguments?.call.name === name && (!id || id === open.arguments?.call.id);
  if (name && !isSame) open.arguments = undefined;
  if (open.arguments === undefined) {
    if (!name && !args && !partialArgs) return;
    const call = reply.addCall({ id, name, args: args ?? (willContinue ? "" : {}) });
    if (!willContinue && !partialArgs) return;
    open.arguments = new PartialArguments(call);
  } else if (args) reply.update(open.arguments.call, { args }, true);
  open.arguments.add(each(partialArgs), Boolean(willContinue), reply);
  if (!willContinue) open.arguments = undefined;
}
