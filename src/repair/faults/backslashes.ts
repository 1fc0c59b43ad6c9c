/** Backslashes that only look like escapes: those of LaTeX, Windows paths and patterns. */

import { codeAt, escapeEnd } from "../../scan/lexemes.ts";
import { closingQuote } from "../../scan/walker.ts";
import {
  BACKSLASH,
  isLowerCase,
  isWordPart,
  LOWER_B,
  LOWER_F,
  LOWER_U,
  QUOTE,
} from "../../text/chars.ts";

function matchesAt(pattern: RegExp, text: string, index: number): boolean {
  pattern.lastIndex = index;
  return pattern.test(text);
}

/** What would be a control character and the rest of no word. */
const EVIDENT_COMMAND = new RegExp(
  "\\\\(?:[bf][a-z]{2}|bf\\b|bm\\{|(?:" +
    "n(?:abla|ewline|ewpage|ewcommand|exists|geq|leq|oindent|onumber|otin|subseteq|eq(?! ?[=.]))" +
    "|r(?:aggedright|angle|enewcommand|brace|ceil|floor|ho|ight[a-z]*|vert|Vert|ule(?=\\{))" +
    "|t(?:ableofcontents|anh|itle(?=\\{)|iny|oprule|ext(?:bf|it|rm|sf|tt|color|style)|frac|binom|herefore|heta|ilde|imes|riangle[a-z]*)" +
    ")(?![a-zA-Z])|(?:r(?:ef|m)|t(?:ag|an|au|ext))(?=[{(^_\\\\]))",
  "y",
);
/** What could as well be a tab or a return before a short word. */
const SHORT_COMMAND = /\\(?:r(?:ank|ef|m)|t(?:ag|an|au|ext[a-z]*|o|op|r|t))(?![a-zA-Z])/y;
/** And a line that starts with a short name, as many in code and mathematics do. */
const COMMAND_OR_LINE = /\\n(?:e|eg|eq|i|mid|ot|u)(?![a-zA-Z]|\.\w)/y;
const BEFORE_COMMAND = /[ $({=+*/^_-]/;
const LONGEST_FORMULA = 80;
const OPEN_FORMULA =
  /^[^$]*(?:\$[^$]*\$[^$]*)*\$(?!\d+(?:[.,]\d+)*(?:$|[.,]| [a-z]{2}))[^$]*$|\\[([][^\])]*$/;

/** Whether the line so far has opened a formula, with `$`, `\(` or `\[`. A price opens none. */
function isInFormula(body: string, at: number): boolean {
  const before = body.slice(Math.max(at - LONGEST_FORMULA, 0), at);
  return OPEN_FORMULA.test(before.slice(before.lastIndexOf("\n") + 1).replaceAll("$$", "$"));
}

function isEvidentLatex(body: string, at: number): boolean {
  if (matchesAt(EVIDENT_COMMAND, body, at)) return true;
  if (!matchesAt(SHORT_COMMAND, body, at) && !matchesAt(COMMAND_OR_LINE, body, at)) return false;
  return isInFormula(body, at) || (body[at - 1] === " " && matchesAt(INFIX_COMMAND, body, at));
}

/** Between spaces, and not at the start of `e = 3`. */
const INFIX_COMMAND = /(?<=\S )\\[a-z]+ (?![=:])/y;
const WORD_BOUNDARIES = /(?<!\w)\\b[\w[(][^\n]{0,80}?[\w\])}+*?]\\b/y;

const DRIVE_OR_SHARE = /(?<=(?:^|\W)[a-z]:)\\(?!\\)|(?<=^|[ "'=(])\\\\[\w.$-]+\\(?!\\)/iy;
/** `Q:`, `A:` and `x:` before a line break are labels, and so is `C:` before a sentence. */
const EVIDENT_DRIVE =
  /(?<=(?:^|\W)[C-PR-Zcde]:)\\(?:[bfrtx][a-z\d_]|[bf]|n[a-z][\w-]{0,64}(?:\\[^n]|\\n[a-z]|\.\w|$))|(?<=^[C-PR-Zcde]:)\\n[a-z]/y;
/** The start of a string that is a path from a share, a variable or the current folder. */
const EVIDENT_ROOT =
  /^\\\\[\w.-]{1,64}\\(?!u[\da-f]{4}|x(?!64|86)[\da-f]{2})[a-z][\w.$-]{1,64}(?:\\|$)|(?<=(?:^|\s)(?:\.\.?|~|%\w{1,32}%))\\[nrtx][a-z\d]/y;
/** The names of files and folders whose first letter would make an escape. */
const EVIDENT_NAME =
  /(?<=[\w:])\\(?:n(?:ames?|ew|ode|otes?)|r(?:e(?:adme|lease|pos?|ports?|sources|sults?)|oot|un)|t(?:arget|asks?|e?mp|emplates?|ests?|odo|ools)|x(?:64|86))(?![a-zA-Z])/y;
/** A whole string that is folders and a file, and so no list of files; or two words and a lone return. */
const RELATIVE_FILE =
  /^[\w-]+(?:(?:\\(?:[bfx]|n[aeiou]|r[aeiouh]|t[aeiouhrwy])[\w-]*)+\.[a-z]\w{0,4}|\\r[aeiou][\w-]+)$/;
const LONGEST_PATH = 260;

function startsEvidentPath(body: string, at: number): boolean {
  return matchesAt(EVIDENT_DRIVE, body, at) || matchesAt(EVIDENT_ROOT, body, at) ||
    matchesAt(EVIDENT_NAME, body, at) ||
    (body.length < LONGEST_PATH && at === body.indexOf("\\") && RELATIVE_FILE.test(body));
}

/** Most escapes are quotes, or line breaks before a space, a capital or another. */
function mayBeRaw(text: string, at: number, startsString: boolean): boolean {
  const letter = codeAt(text, at + 1);
  return startsString || letter === LOWER_B ||
    (isLowerCase(letter) && isWordPart(codeAt(text, at + 2)));
}

/** In valid JSON that starts between tokens, the start of the first string that shows one; or -1. */
export function firstStringWithRawBackslash(json: string): number {
  for (let at = json.indexOf("\\"); at >= 0; at = json.indexOf("\\", at + 2)) {
    if (!mayBeRaw(json, at, json.charCodeAt(at - 1) === QUOTE)) continue;
    let start = json.lastIndexOf('"', at);
    // No backslash stands right before an opening quote.
    while (start > 0 && json.charCodeAt(start - 1) === BACKSLASH) {
      start = json.lastIndexOf('"', start - 1);
    }
    const end = closingQuote(json, at + 2);
    if (showsRawBackslash(json.slice(start + 1, end))) return Math.max(start, 0);
    at = end - 1;
  }
  return -1;
}

/** Whether a string has an escape which, valid or not, was plainly not meant as one. */
export function showsRawBackslash(body: string): boolean {
  for (let at = body.indexOf("\\"); at >= 0; at = body.indexOf("\\", at + 2)) {
    if (!mayBeRaw(body, at, at === 0)) continue;
    if (isEvidentLatex(body, at) || startsEvidentPath(body, at)) return true;
    if (matchesAt(WORD_BOUNDARIES, body, at)) return true;
  }
  return false;
}

/** Folders may have spaces in their names, so only a file's extension ends such a path for sure. */
const ROOTED_PATH_END = /(?<=\w\.[a-z]{2,4})(?:[ ,;)]|\\n|\\r\\n)|["<>|*?\n\r]|$/g;
const RELATIVE_PATH_END = /[^\p{L}\p{N}_.%~\\-]|$/gu;
const PATH_SEGMENT = /\\[^\\bfnrtu][\p{L}\p{N}]|\\u(?![\da-f]{4})/iu;
/** Within a path, what is more likely a line's end than the start of a name. */
const LINE_END = /\\[nr](?![a-z\d_.])|(?<=[ ,;]|\w\.)\\[nr]/y;

/** Tells which backslashes are raw, from left to right, in a string that is known to have some. */
export class RawBackslashes {
  readonly #body: string;
  /** The end of the stretch last examined for being a path, and the verdict. */
  #stretchEnd = 0;
  #inPath = false;

  constructor(body: string) {
    this.#body = body;
  }

  has(at: number): boolean {
    const body = this.#body;
    const code = codeAt(body, at + 1);
    if (at >= this.#stretchEnd) this.#examineStretch(at);
    if (code === LOWER_B || code === LOWER_F || this.#isLatex(at)) return true;
    this.#inPath ||= matchesAt(EVIDENT_NAME, body, at);
    if (!this.#inPath) return false;
    if (code === BACKSLASH) return matchesAt(DRIVE_OR_SHARE, body, at);
    const isUnicodeEscape = code === LOWER_U && escapeEnd(body, at) > 0;
    return isLowerCase(code) && !isUnicodeEscape && !matchesAt(LINE_END, body, at);
  }

  #isLatex(at: number): boolean {
    const body = this.#body;
    return matchesAt(SHORT_COMMAND, body, at) || isEvidentLatex(body, at) ||
      (matchesAt(COMMAND_OR_LINE, body, at) && BEFORE_COMMAND.test(body[at - 1] ?? " "));
  }

  #examineStretch(at: number): void {
    const body = this.#body;
    const isLabel = body[at + 1] === "n" && !matchesAt(EVIDENT_DRIVE, body, at) &&
      !matchesAt(EVIDENT_NAME, body, at);
    const isRooted = !isLabel && matchesAt(DRIVE_OR_SHARE, body, at);
    const end = isRooted ? ROOTED_PATH_END : RELATIVE_PATH_END;
    end.lastIndex = at;
    this.#stretchEnd = end.exec(body)!.index;
    const stretch = body.slice(at, this.#stretchEnd).replaceAll("\\\\", "/");
    this.#inPath = isRooted || startsEvidentPath(body, at) ||
      PATH_SEGMENT.test(stretch.replace(BYTE_ESCAPES, ""));
  }
}

/** Those of bytes that cannot be typed, unlike `\x64`. */
const BYTE_ESCAPES = /\\x(?!64|86)[\da-f]{2}|\\U00[\da-f]{6}/gi;
