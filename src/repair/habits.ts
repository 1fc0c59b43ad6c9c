import { END } from "../text/chars.ts";

/** What a document has shown of the way it is written. */
export class Habits {
  /** Where its last unquoted key ended, or where the first is about to start. */
  bareKeyEnd = -1;
  /** It writes `=` or `=>` for a colon. */
  hasAssignments = false;
  /** It does not escape the quotes in its strings. */
  hasInnerQuotes = false;
  /** It does not escape its backslashes, so even `\t` may not be a tab. */
  hasRawBackslashes = false;
  /** Its own line breaks are written `\n`. */
  hasStrayBackslashes = false;
  /** It was cut from a CSV field, where every quote is written twice. */
  hasDoubledQuotes = false;
  /** The last over-escaped quote seen, such as `\"`. */
  escapedQuote = "";
  /** Its root began with an unquoted key. Unless a brace ends it, it was only prose. */
  needsClosingBrace = false;
  inBlockQuote = false;
  inFence = false;
  inInnerFence = false;
  /** The character that will end the quotes or parentheses around it. */
  wrapperEnd = END;

  /** It has unquoted keys, so another is no surprise. */
  get hasBareKeys(): boolean {
    return this.bareKeyEnd >= 0;
  }
}
