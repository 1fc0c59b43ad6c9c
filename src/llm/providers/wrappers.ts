/** What some SDKs put round another provider's event. */

import { isRecord } from "../../option_checks.ts";
import { parseNatively } from "../../scan/native.ts";
import { bytesOf } from "../../text/input.ts";

interface Wrapper {
  /** Mistral's SDK. */
  data?: { choices?: unknown };
  /** Bedrock's InvokeModel. */
  chunk?: { bytes?: unknown };
  /** A LangChain message after `JSON.stringify`. */
  lc?: number;
  kwargs?: object;
}

export function unwrapped(given: unknown): unknown {
  if (!isRecord(given)) return given;
  const { chunk, lc, kwargs }: Wrapper = given;
  // Gemini's responses inherit a getter of this name, which logs a warning.
  const { data }: Wrapper = Object.hasOwn(given, "data") ? given : {};
  if (Array.isArray(data?.choices)) return data;
  if (lc === 1 && isRecord(kwargs) && "tool_calls" in kwargs) return { ...kwargs, type: "ai" };
  const bytes = chunk?.bytes === undefined ? undefined : bytesOf(chunk.bytes);
  return bytes === undefined ? given : parseNatively(new TextDecoder().decode(bytes));
}
