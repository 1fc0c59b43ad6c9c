/** Code, markup and logs that carry a payload may have added escapes or framing of their own to it. */

import { NEAR, type Sides } from "./debris.ts";

/** Prose has none of these on the lines that lead up to a payload, and adds nothing to it. */
const CARRIER =
  /['"]$|[=@\t]$|(?:^|\n)(?:\S*[$>] |\d+\t)|(?:@"|<<.?\w+.?)\n$|\d:\d\d|\[CDATA\[|(?:^|\n)(?:[A-Z-]{4,}:\S|(?:From|Subject): )/;
/** What shells, make, SQL, templates, HTML, syslog and mail write for something else. */
const ESCAPE_LIKE =
  /''|\\\\[nrt]|\\'|%%|\$[$({a-z_]|`[$"`]|\^[&|<>^"]|&#?\w{2,8};|#0[01]\d|\]\]>|<(?:mailto|https?):/i;

/** What stands right before the payload, and the escapes that only such a place would have added. */
const ENCLOSURES: readonly (readonly [RegExp, RegExp])[] = [
  [/'$/, /\\\\/],
  [/(?<!\w)(?:f|\$)['"]{1,3}$/, /\{[\w.]+\}/],
  [/<(?!script)\w+[^<>]*>\s*$/i, /&#?\w{2,8};/],
  [/<(?:pre|code|p|div|span|td|li)\b[^<>]*>\s*$/i, /<\/\w+>|<br/],
  [/[?&][\w.-]+=$/, /%[\dA-F]{2}|\w\+\w/],
  [/(?:^|\n)@@ [^]*$/, /\n[-+]/],
  [/quoted-printable/i, /=(?:[\dA-F]{2}|\r?\n)/],
  [/(?:^|\n)[A-Z-]{4,}:$/, /\r\n[ \t]/],
];

/** Whether the payload seems to have a layer of escapes. A fence of its own line adds none. */
export function hasOuterEscapes({ before }: Sides, payload: string, isFenced: boolean): boolean {
  const near = before.slice(-NEAR);
  if (ENCLOSURES.some(([enclosure, escape]) => enclosure.test(near) && escape.test(payload))) {
    return true;
  }
  return !isFenced && CARRIER.test(near) && ESCAPE_LIKE.test(payload);
}

const CHUNK_SIZE = /(?:^|\n)[\da-f]{1,6}\r?\n$/i;

/** Whether what frames the payload's first line comes again in it, as where a log wraps a long line. */
export function repeatsPrefix({ before }: Sides, payload: string, json: string): boolean {
  if (!payload.includes("\n")) return false;
  if (CHUNK_SIZE.test(before.slice(-NEAR))) return /\n[\da-f]{1,6}\r?\n/i.test(payload);
  const lead = before.slice(before.lastIndexOf("\n") + 1);
  if (/\w.*[:|\]] $/.test(lead.slice(-NEAR)) && payload.includes(`\n${lead}`)) return true;
  // A time stamp or a border, taken into a string.
  const [mark] = lead.trimStart().split(" ", 1);
  const shapeOf = (text: string): string => text.replace(/\d/g, "0");
  return /\d\d\W\d|^[>|│┃║]/.test(mark) && shapeOf(json).includes(`\\n${shapeOf(mark)}`);
}
