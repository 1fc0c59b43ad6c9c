// Labels for real replies that were asked for {"reasoning": …, "answer": …}, read from their own text.
// Nothing here uses a JSON reader, so the labels favour no library.

export interface Label {
  /** Both as written, without their quotes. */
  reasoning: string;
  answer: string;
}

export type Miss = "no answer" | "wrong answer" | "reasoning not whole" | "LaTeX lost";

const REASONING_KEY = /"reasoning"\s*:\s*/g;
const ANSWER_KEY = /"?\banswer"\s*:\s*/g;
/** The reasoning ends where a line starts another member. */
const NEXT_MEMBER = /(?:\n|",)\s*"?[\w ]+"\s*:|$/;
/** The rest of the answer's line, with a brace or another member after it. */
const WRITTEN_ANSWER = /^(\S.*?),?\s*(?:\}\s*(?:```|$|\n)|\n\s*"[\w ]+"\s*:)/;
const LATEX_COMMAND =
  /(?<!\\)(?:\\\\)*(\\(?:[bf][a-z]{2,}|neq|nabla|right|rfloor|rceil|rho|t(?:an|ext|frac|heta|imes|riangle)))(?![a-z])/g;

function onlyMatch(text: string, pattern: RegExp): { start: number; end: number } | undefined {
  const [match, another] = text.matchAll(pattern);
  if (match === undefined || another !== undefined) return undefined;
  return { start: match.index, end: match.index + match[0].length };
}

/** A reply has a label if it has one reasoning, which is a string, and after it one whole answer. */
export function labelOf(reply: string): Label | undefined {
  const [reasoningKey, answerKey] = [onlyMatch(reply, REASONING_KEY), onlyMatch(reply, ANSWER_KEY)];
  if (!reasoningKey || !answerKey || answerKey.start < reasoningKey.end) return undefined;
  const answer = WRITTEN_ANSWER.exec(reply.slice(answerKey.end))?.[1];
  if (answer === undefined || reply[reasoningKey.end] !== '"') return undefined;
  const reasoning = reply.slice(reasoningKey.end + 1, answerKey.start);
  return { reasoning: reasoning.slice(0, reasoning.search(NEXT_MEMBER)), answer };
}

/** Letters and digits, less those that may or may not be part of an escape. */
function skeleton(text: string): string {
  const decoded = text.replace(/\\+u([\da-f]{4})/gi, (_, hex) => String.fromCharCode(+`0x${hex}`));
  return decoded.replace(/\\+[bfnrt]|[^\p{L}\p{N}]/gu, "");
}

function isAnswer(value: unknown, written: string): boolean {
  if (typeof value === "number") return value === Number(written.replaceAll(/[",]/g, ""));
  const text = typeof value === "string" ? value : JSON.stringify(value);
  const plain = (each: string): string => skeleton(each).toLowerCase().replaceAll("none", "null");
  // An object does not keep the order of keys that are numbers.
  const sorted = (each: string): string => [...plain(each)].sort().join("");
  return typeof value === "object"
    ? sorted(text) === sorted(written)
    : plain(text) === plain(written);
}

/** What is wrong with a library's value for a reply, if anything. */
export function missOf(value: unknown, label: Label): Miss | undefined {
  const { reasoning, answer } = Object(value);
  if (answer === undefined) return "no answer";
  if (!isAnswer(answer, label.answer)) return "wrong answer";
  if (typeof reasoning !== "string" || !skeleton(reasoning).includes(skeleton(label.reasoning))) {
    return "reasoning not whole";
  }
  const losesLatex = (text: string, written: string): boolean =>
    [...written.matchAll(LATEX_COMMAND)].some(([, command]) =>
      text.includes(JSON.parse(`"${command}"`))
    );
  return losesLatex(reasoning, label.reasoning) || losesLatex(String(answer), label.answer)
    ? "LaTeX lost"
    : undefined;
}
