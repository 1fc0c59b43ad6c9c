import { anthropic } from "./anthropic.ts";
import { chat } from "./chat.ts";
import { gemini } from "./gemini.ts";
import type { Provider } from "./provider.ts";
import { responses } from "./responses.ts";

export const PROVIDERS: Record<string, Provider> = {
  "OpenAI Chat Completions": chat,
  "OpenAI Responses": responses,
  "Anthropic": anthropic,
  "Gemini": gemini,
};
