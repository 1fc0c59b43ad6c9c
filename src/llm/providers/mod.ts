import { isRecord } from "../../option_checks.ts";
import { providerFault, type Reply } from "../reply.ts";
import { readAiPart, readAiResult } from "./ai_sdk.ts";
import { readMessage, readMessageEvent } from "./anthropic.ts";
import { readConverse, readConverseEvent } from "./bedrock.ts";
import { readChat } from "./chat.ts";
import { readCohere, readCohereEvent, readCohereV1, readCohereV1Event } from "./cohere.ts";
import type { Reader } from "./fields.ts";
import { readGemini } from "./gemini.ts";
import { readInteraction, readInteractionEvent } from "./interactions.ts";
import { readLangChain } from "./langchain.ts";
import { readOllama } from "./ollama.ts";
import { readResponse, readResponseEvent } from "./responses.ts";
import { unwrapped } from "./wrappers.ts";

/** Those that look for `content` or `output` alone come last, as other shapes have these too. */
const READERS: readonly Reader[] = [
  readChat,
  readResponseEvent,
  readMessageEvent,
  readCohereEvent,
  readCohereV1Event,
  readAiPart,
  readGemini,
  readInteractionEvent,
  readOllama,
  readLangChain,
  readAiResult,
  readInteraction,
  readCohere,
  readCohereV1,
  readConverseEvent,
  readConverse,
  readResponse,
  readMessage,
];

/** Adds a response or an event to the reply, and tells whether it was one. */
export function absorb(given: unknown, reply: Reply): boolean {
  const data = unwrapped(given);
  if (!isRecord(data)) return false;
  // The AI SDK tells in the same stream of a tool that failed when it was run.
  const isFault = data.type === "error" || data.event_type === "error" || data.object === "error" ||
    (Boolean(data.error) && data.type !== "tool-error" && data.type !== "tool-call");
  if (isFault) throw providerFault(data.error ?? data.errorText ?? data);
  const isKnown = READERS.some((read) => read(data as never, reply));
  reply.isProviders ||= isKnown;
  return isKnown;
}
