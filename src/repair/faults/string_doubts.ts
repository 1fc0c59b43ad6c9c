/** Strings that need only certain repairs, and may still not be the text that was meant. */

import { APOSTROPHE, BACKTICK, LOWER_B, QUOTE } from "../../text/chars.ts";
import type { Scan } from "../scan.ts";
import { hasRawLineBreak } from "./escapes.ts";
import type { Family } from "./quotes.ts";

interface Written {
  readonly family: Family;
  readonly longDelimiter: string;
  readonly bodyStart: number;
  readonly isKey: boolean;
  /** The body needs no edit between double quotes. */
  readonly isClean: boolean;
}

/** JavaScript fills such a string in and decodes it. Go and Markdown do neither. */
const TEMPLATE_SYNTAX = /\$\{|\\[^`]/;
/** Python keeps a block's first line break and its indentation. Java, TOML and Hjson do not. */
const BLOCK_LAYOUT = /(?:^|\\)\r?\n[ \t]/;
/** A line that starts as those of a prompt, a stream of events or a chunk do. */
const FRAMED_LINE = /\n(?:\.{3} |>>> |data: |[\da-f]{1,4}\r\n)/;
/** A member with a bare key, which a string that lost its closing quote would take in. */
const MEMBER_LINE = /,\r?\n[ \t]+[\w$]+: /;
/** How a shell writes an apostrophe between single quotes. */
const SHELL_APOSTROPHE = /\w'\\''\w/;
/** Ruby, PHP, Perl and TOML keep a backslash between single quotes. */
const LETTER_ESCAPE = /\\\w/;
/** Where Ruby or PHP show a byte that is no UTF-8, its encoding is not known. */
const LONE_BYTE = /\\x[89][\da-f](?<!\\x..\\x..)/i;
/** Python's bytes keep this backslash, though what they hold may be JSON that means the escape. */
const UNICODE_ESCAPE = /(?<!\\)(?:\\\\)*\\u/i;
/** A terminal or a mail program broke a line that had no space to break at. */
const WRAPPED = /\n(?:(?<=\S{32}[\w/+=-]\r?\n)[\w/+=-]\S*(?:$|\r?\n)|(?<=\w[=&-]\r?\n)\w)/;
/** A URL is broken after a separator. Another URL on the next line makes a list of them. */
const WRAPPED_URL = /\n(?<=:\/\/\S*[/?#_]\r?\n)\w[^\s:]*(?:$|\r?\n)/;
/** A string that is one URL or e-mail address, once its line break is gone. */
const ADDRESS = /^(?:\w+:\/\/[^\s:]+|[\w.+-]+@[\w.-]+)$/;
/** Its writer left line breaks raw, so an escape in a string of the code inside may be the code's. */
const INNER_ESCAPE = /\\[nt'](?<=[(=,] ?(?:'|\\")[^'"\n]{0,80}..)/;

/** A mark after a space may be French, or open a quotation. In `“a", "b”`, two strings each lost one of theirs. */
const PADDED_OR_TWO = /[^\S\n]$|^[^"']*(["'])[,:] ?\1/;

export function isInDoubt({ text, habits }: Scan, string: Written, bodyEnd: number): boolean {
  const { family, longDelimiter, bodyStart, isClean, isKey } = string;
  const isBlock = longDelimiter.length === 3;
  const hasOddQuotes = family !== QUOTE && family !== APOSTROPHE && longDelimiter === "";
  if (isClean && !hasOddQuotes && !isBlock) return false;
  const body = text.slice(bodyStart, bodyEnd);
  if (hasOddQuotes && PADDED_OR_TWO.test(body)) return true;
  if (hasOddQuotes && family === BACKTICK && TEMPLATE_SYNTAX.test(body)) return true;
  if (habits.hasAssignments && (family === APOSTROPHE ? LETTER_ESCAPE : LONE_BYTE).test(body)) {
    return true;
  }
  if (text.at(bodyStart - 2) === LOWER_B && UNICODE_ESCAPE.test(body)) return true;
  if (family === QUOTE && SHELL_APOSTROPHE.test(body)) return true;
  if (!(isBlock ? body.includes("\n") : hasRawLineBreak(body))) return false;
  if (isKey || FRAMED_LINE.test(body) || (habits.inBlockQuote && body.includes("\n>"))) return true;
  if (isBlock) return BLOCK_LAYOUT.test(body);
  return ADDRESS.test(body.replace(/\r?\n(?!$)/, "")) ||
    [WRAPPED, WRAPPED_URL, INNER_ESCAPE, MEMBER_LINE].some((sign) => sign.test(body));
}

/**
 * For what joins two pieces, with a character of each. In `"the " + " sign"`, and in a script without
 * spaces, the plus may be what is talked about. At the start of a line, it may be a diff's.
 */
export function mayBeOtherJoint(joint: string): boolean {
  return /^ [^]* $|^[^ -~]"\+"[^ -~]$|\n\+|\+""$/.test(joint);
}
