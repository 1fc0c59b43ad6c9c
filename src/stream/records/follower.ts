import { literalStartingWith } from "../../scan/lexemes.ts";
import {
  BYTE_ORDER_MARK,
  CARRIAGE_RETURN,
  END,
  isDigit,
  LINE_FEED,
  MINUS,
  NUL,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  RECORD_SEPARATOR,
  SPACE,
  TAB,
} from "../../text/chars.ts";
import type { TextWindow } from "../../text/window.ts";
import type { StreamSettings } from "../options.ts";

const LONGEST_GAP = 64;

/** Only a line feed ends a line of records. */
function isInlineSpace(code: number): boolean {
  return code === SPACE || code === TAB || code === CARRIAGE_RETURN;
}

/**
 * The offset of text after a root that shows it to be only the start of a bad line; otherwise -1.
 * `404 Not Found` holds no record, and under repair the rest of a line may change its first value.
 */
export function followsRoot(
  source: TextWindow,
  start: number,
  end: number,
  settings: StreamSettings,
): number {
  const first = source.at(start);
  const isContainer = first === OPEN_BRACE || first === OPEN_BRACKET;
  if (isContainer && !settings.tolerant) return -1;
  let at = end;
  while (at < end + LONGEST_GAP && isInlineSpace(source.at(at))) at++;
  const code = source.at(at);
  if (code === END || code === LINE_FEED || at === end + LONGEST_GAP) return -1;
  if (code === OPEN_BRACE || code === OPEN_BRACKET || code === BYTE_ORDER_MARK) return -1;
  if (
    settings.separator !== undefined && source.startsWith(settings.separator.trim() || "\n", at)
  ) return -1;
  if (isContainer) return code === RECORD_SEPARATOR ? -1 : at;
  const isNumber = first === MINUS || isDigit(first);
  // RFC 7464: a number that no whitespace ends may have been cut short.
  if (isNumber && at === end && code !== QUOTE) return at;
  const literal = literalStartingWith(code);
  if (literal !== undefined) return source.startsWith(literal, at) ? -1 : at;
  const startsValue = code === QUOTE || code === MINUS || isDigit(code);
  return startsValue || code === RECORD_SEPARATOR || code === NUL ? -1 : at;
}
