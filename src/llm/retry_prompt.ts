import { JsonError, type JsonErrorCode } from "../errors.ts";
import { formatPath } from "../path.ts";
import { printable } from "../text/display.ts";

const MOST_ISSUES = 20;
const LONGEST_ISSUE = 300;

/** For these, the error's own message speaks to a programmer, and would not help a model. */
const ADVICE: Partial<Record<JsonErrorCode, string>> = {
  NO_JSON: "Your reply held no JSON.",
  AMBIGUOUS: "Your reply held more than one JSON value. Give exactly one.",
  TRUNCATED:
    "Your reply was cut off before the JSON ended. Make it shorter, so that it is complete.",
  UNSAFE_NUMBER: "Your JSON holds an integer that is too large. Write it as a string.",
};

/**
 * The message that tells a model exactly what to correct.
 *
 * @example
 * ```ts
 * import { retryPrompt, safeParseCompletion } from "jsonmend/llm";
 * import { shape } from "jsonmend/schema";
 *
 * const result = safeParseCompletion('{"age": "old"}', { schema: shape({ age: "number" }) });
 * if (!result.ok) console.log(retryPrompt(result.error));
 * ```
 */
export function retryPrompt(error: JsonError): string {
  if (!(error instanceof JsonError)) throw new TypeError("retryPrompt takes a JsonError");
  return `${whatWasWrong(error)}\nReply again with only the complete, corrected JSON.`;
}

function whatWasWrong({ code, message, issues, snippet, path }: JsonError): string {
  if (issues !== undefined) {
    const lines = issues.slice(0, MOST_ISSUES)
      .map(({ path, message }) =>
        `- ${formatPath(path)}: ${printable(message.slice(0, LONGEST_ISSUE))}`
      );
    if (issues.length > MOST_ISSUES) lines.push(`- and ${issues.length - MOST_ISSUES} more`);
    return `Your JSON does not fit the schema:\n${lines.join("\n")}`;
  }
  const advice = ADVICE[code];
  if (advice !== undefined) {
    return path?.length ? `${advice} The place is ${formatPath(path)}.` : advice;
  }
  return `Your JSON could not be used. ${message}${snippet === undefined ? "." : `:\n${snippet}`}`;
}
