/** Code, markup and logs that carry a payload may have added escapes or framing of their own to it. */

import type { Repair } from "../../repair/report.ts";
import { lastLineOf, NEAR, type Sides } from "./sides.ts";

/** The line that leads up to a payload is prose or a tag, which add nothing to it, unless it has these. */
const CARRIER = /(?:['";|]|---|\(`)$|[=@$\t\\]|[>[]-?$|\b(?:echo|printf)\b|^[A-Z-]{4,}:$/;
/** Marks or figures before the payload on its line, which the next line may have too. */
const MARGIN = /(?:^|\n)[^\S\n]*(?:[*#/;%-]+ .*|[\d[].*)$/;
const TAG = /<[\w|/][^<>]*>/g;
const MAIL_HEADER = /(?:^|\n)(?:From|Subject): /;
/** What shells, make, SQL, templates, XML and mail write for something else. */
const ESCAPE_LIKE = /''|\\'|%%|\$[$({a-z_]|`[$"`]|\^[&|<>^"]|\]\]>|<(?:mailto|https?):/i;

/** A line break or a tab that is escaped twice, where that is no Windows path. */
const TWICE_ESCAPED = /^(?![^]*[A-Z]:\\\\)[^]*?\\\\[nrt]/;

const URL_ESCAPE = /%[\dA-F]{2}|\w\+\w/;
const NEXT_PARAMETER = /^&\w+=/;

/** What stands right before the payload, and the escapes that only such a place would have added. */
const ENCLOSURES: readonly (readonly [RegExp, RegExp])[] = [
  [/(?:'|[(=] ?`)$/, /\\\\/],
  [/<(?!script)\w+[^<>]*(?:>\s*|=')$|\| ?`?$/i, /&#?\w{2,8};/],
  [/<(?:pre|code|p|div|span|td|li)\b[^<>]*>\s*$/i, /<\/\w+>|<br/],
  [/[?&][\w.-]+=$|urlencoded/, URL_ESCAPE],
  [/(?:\d:\d\d .*|\w\[\d+\]): *$/, /#0[01]\d/],
  [/(?:^|\n)@@ [^]*$/, /\n[-+]/],
  [/quoted-printable/i, /=(?:[\dA-F]{2}|\r?\n)/],
];

/** Whether the payload seems to have a layer of escapes, or folded lines. A fence adds neither. */
export function hasOuterEscapes(
  { before, after }: Sides,
  payload: string,
  repairs: readonly Repair[],
  isFenced: boolean,
): boolean {
  const near = before.slice(-NEAR);
  if (ENCLOSURES.some(([enclosure, escape]) => enclosure.test(near) && escape.test(payload))) {
    return true;
  }
  if (NEXT_PARAMETER.test(after) && URL_ESCAPE.test(payload)) return true;
  if (isFenced) return false;
  const lead = lastLineOf(near.replace(TAG, "").replace(/\r?\n *$| +$/, ""));
  const isCarried = CARRIER.test(lead) || MAIL_HEADER.test(near);
  if (isCarried && (ESCAPE_LIKE.test(payload) || TWICE_ESCAPED.test(payload))) return true;
  return (isCarried || MARGIN.test(near)) && repairs.some(breaksString);
}

function breaksString({ kind, removed }: Repair): boolean {
  return (kind === "control-character" || kind === "escape-style") && removed.includes("\n");
}

const CHUNK_SIZE = /(?:^|\n)[\da-f]{1,6}\r?\n$/i;

/** Whether what frames the payload's first line comes again in it, as where a log wraps a long line. */
export function repeatsPrefix({ before }: Sides, payload: string, json: string): boolean {
  if (!payload.includes("\n")) return false;
  if (CHUNK_SIZE.test(before.slice(-NEAR))) return /\n[\da-f]{1,6}\r?\n/i.test(payload);
  const lead = lastLineOf(before);
  if (/\w.*[:|\]] $/.test(lead.slice(-NEAR)) && payload.includes(`\n${lead}`)) return true;
  // A time stamp or a border, taken into a string.
  const [mark] = lead.trimStart().split(" ", 1);
  const shapeOf = (text: string): string => text.replace(/\d/g, "0");
  return /\d\d\W\d|^[>|│┃║]/.test(mark) && shapeOf(json).includes(`\\n${shapeOf(mark)}`);
}
