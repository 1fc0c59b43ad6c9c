/**
 * The price of every assumption that a reading of damaged text can need. Where several readings
 * are possible, the cheapest wins, so only the proportions matter.
 */

/** A reading whose continuation costs this much is not considered. */
export const HOPELESS = 40;

/** For the way a string ends. */
export const ENDING = {
  mismatchedQuote: 8,
  /** `"C:\dir\"`, in a string that shows other raw backslashes. */
  afterBackslash: 6,
  afterLoneBackslash: 18,
  missingQuote: 20,
  truncated: 22,
  /** Added to an ending that needs a repair: raw quotes explain all that is odd in data. */
  amongData: 20,
  /** The same, where the string would be empty. */
  blank: 8,
  /** At a first quote that looks like an end, though nothing sensible follows. */
  lastResort: 48,
  /** The same, where the whole document ends there, and the tail of an older one may follow. */
  beforeStaleTail: 15,
  /** A quotation that began in the string is still open. */
  openQuotation: 24,
  /** The same, where the opening quote may have been an apostrophe or part of a word. */
  openDoubtfulQuotation: 12,
  openTypographicQuotation: 6,
  openBracket: 10,
  /** Between two backticks on one line. */
  inCode: 24,
} as const;

/** For what a string holds. */
export const CONTENT = {
  /** A quote at which the document could have gone on, less the cost of its going on. */
  passedEnd: 22,
  quotation: 0.1,
  apostrophe: 0.5,
  inchMark: 2,
  /** A quote that can neither open nor close a quotation. */
  strayQuote: 16,
  /** A quotation that starts within another. */
  nestedQuote: 8,
  /** One that is still open at the end of its line. */
  unclosedQuotation: 12,
  /** Code is full of quotes and brackets that do not pair up, so together they cost no more. */
  mostDisorder: 18,
  mostGuidedDisorder: 8,
  /** `"word":` outside any braces of the string's own. */
  key: 14,
  /** The same, in a string with other quotes. */
  otherKey: 10,
  /** `", "` outside any brackets of the string's own. */
  listSeparator: 2,
  unopenedBracket: 6,
  /** A colon or a line break in a key. */
  breakInKey: 12,
} as const;

/** For the text that follows. */
export const CONTINUATION = {
  /** The look-ahead ended before it saw proof. */
  unconfirmed: 4,
  cutOff: 4,
  /** An ending that needed a repair, and then the input is cut off too. */
  cutOffAfterRepair: 16,
  comment: 2,
  commentWithQuote: 8,
  gluedComment: 16,
  otherQuoteStyle: 4,
  innerQuote: 4,
  unquotedKey: 10,
  unquotedValue: 8,
  lostOpeningQuote: 12,
  sharedQuote: 1,
  keyWithoutClosingQuote: 8,
  severalWords: 6,
  sentenceAsKey: 16,
  concatenation: 6,
  ellipsis: 4,
  /** A mark of another notation, whose removal is a guess. */
  doubtfulFiller: 2,
  /** Words or a stray character, with nothing to mark them as a comment. */
  remark: 10,
  conflictMarker: 2,
  /** `\n` between tokens, in a document that is not over-escaped. */
  strayBackslash: 14,
  /** An ending that needed a repair ends the root, and the text goes on as if it had not. */
  textAfterRepair: 24,
  otherSeparator: 4,
  missingCommaAtLineEnd: 4,
  missingComma: 8,
  missingCommaAndSpace: 20,
  extraComma: 10,
  missingColon: 14,
  missingValue: 8,
  keyAlone: 16,
  misplaced: 14,
  wrongBracket: 12,
  extraBracket: 10,
  nextRoot: 4,
  /** When brackets are in question, other faults count for this share of their cost. */
  unrelatedShare: 0.05,
  /** When brackets are in question: nonsense that comes too late to be their doing. */
  lateNonsense: 10,
  /** Taken off for each token passed before a fault, as a later fault may be another matter. */
  progress: 0.001,
} as const;

/** For mending brackets. Among equally good continuations, these set the order. */
export const BRACKETS = {
  swap: 0,
  insert: 1,
  replace: 1.5,
  arrayAsObject: 1.5,
  reopen: 2,
  openObject: 2.5,
  remove: 3,
  /** The key that follows is one that the object just closed already has. */
  repeatedKey: 6,
} as const;

/** For what a schema does not expect. */
export const SCHEMA = {
  /** Of an object that allows other keys. */
  unknownKey: 10,
  forbiddenKey: 16,
  repeatedKey: 16,
  /** One who adds a key of their own may well add more. */
  shareForFurtherKey: 0.1,
  /** An object closes without one that it requires. */
  missingKey: 14,
  wrongType: 12,
  /** A number for a string, or the like, which coercion may well take. */
  otherScalar: 4,
  /** When brackets are in question, these count for this share, as data may simply not fit. */
  shareForBrackets: 0.2,
} as const;

/** For a key that is unlike what the document has shown. */
export const HABITS = {
  /** It is indented further than the key before it, or starts a line where that one does not. */
  deeperKey: 10,
  shallowerKey: 1,
  /** The layout says less if the schema awaits the key. */
  shareForAwaitedKey: 0.3,
  /** The records before this one do not have it. */
  newKey: 4,
} as const;
