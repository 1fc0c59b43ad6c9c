/** Named UTF-16 code units, and the classes of them that the grammar cares about. */

/** Stands for the end of the input where a code unit is expected. */
export const END = -1;

export const NUL = 0x00;
export const TAB = 0x09;
export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
export const ESCAPE = 0x1b;
export const RECORD_SEPARATOR = 0x1e;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const HASH = 0x23;
export const DOLLAR = 0x24;
export const AMPERSAND = 0x26;
export const APOSTROPHE = 0x27;
export const OPEN_PAREN = 0x28;
export const CLOSE_PAREN = 0x29;
export const ASTERISK = 0x2a;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const DOT = 0x2e;
export const SLASH = 0x2f;
export const ZERO = 0x30;
export const NINE = 0x39;
export const COLON = 0x3a;
export const SEMICOLON = 0x3b;
export const LESS_THAN = 0x3c;
export const EQUALS = 0x3d;
export const GREATER_THAN = 0x3e;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_BRACKET = 0x5d;
export const UNDERSCORE = 0x5f;
export const BACKTICK = 0x60;
export const LOWER_A = 0x61;
export const LOWER_B = 0x62;
export const LOWER_E = 0x65;
export const LOWER_F = 0x66;
export const LOWER_N = 0x6e;
export const LOWER_R = 0x72;
export const LOWER_S = 0x73;
export const LOWER_T = 0x74;
export const LOWER_U = 0x75;
export const LOWER_Z = 0x7a;
export const OPEN_BRACE = 0x7b;
export const BAR = 0x7c;
export const CLOSE_BRACE = 0x7d;
export const TILDE = 0x7e;
export const LAST_ASCII = 0x7f;
export const ELLIPSIS = 0x2026;
export const IDEOGRAPHIC_COMMA = 0x3001;
export const BYTE_ORDER_MARK = 0xfeff;
export const FULL_WIDTH_COMMA = 0xff0c;
export const FULL_WIDTH_COLON = 0xff1a;

/** Set in a lower-case ASCII letter and clear in its capital. */
export const LOWER_CASE_BIT = 0x20;

const FIRST_HIGH_SURROGATE = 0xd800;
const FIRST_LOW_SURROGATE = 0xdc00;

/** A test of single code units that asks its pattern only once about each. */
export function classOf(pattern: RegExp): (code: number) => boolean {
  /** For each code: 0 until it is known, and then 1 for no and 2 for yes. */
  let known: Uint8Array | undefined;
  return (code) =>
    ((known ??= new Uint8Array(1 << 16))[code] ||= pattern.test(String.fromCharCode(code))
      ? 2
      : 1) === 2;
}

const isLetterOrNumber = /* @__PURE__ */ classOf(/[\p{L}\p{N}\p{M}\p{Cs}]/u);

/** The four characters that JSON allows between tokens. */
export function isWhitespace(code: number): boolean {
  return code === SPACE || code === LINE_FEED || code === CARRIAGE_RETURN || code === TAB;
}

export function isLineBreak(code: number): boolean {
  return code === LINE_FEED || code === CARRIAGE_RETURN;
}

export function isDigit(code: number): boolean {
  return code >= ZERO && code <= NINE;
}

export function isHexDigit(code: number): boolean {
  const lower = code | LOWER_CASE_BIT;
  return isDigit(code) || (lower >= LOWER_A && lower <= LOWER_F);
}

function isAsciiLetter(code: number): boolean {
  const lower = code | LOWER_CASE_BIT;
  return lower >= LOWER_A && lower <= LOWER_Z;
}

export function isLowerCase(code: number): boolean {
  return code >= LOWER_A && code <= LOWER_Z;
}

export function isCapital(code: number): boolean {
  return isAsciiLetter(code) && (code & LOWER_CASE_BIT) === 0;
}

export function isAsciiWordPart(code: number): boolean {
  return isAsciiLetter(code) || isDigit(code) || code === UNDERSCORE || code === DOLLAR;
}

/** A letter or digit of any script, `_` or `$`. */
export function isWordPart(code: number): boolean {
  return code > LAST_ASCII ? isLetterOrNumber(code) : isAsciiWordPart(code);
}

export function isHighSurrogate(code: number): boolean {
  return code >= FIRST_HIGH_SURROGATE && code < FIRST_LOW_SURROGATE;
}

export function isJsonOpener(code: number): boolean {
  return code === OPEN_BRACE || code === OPEN_BRACKET;
}

export function isJsonCloser(code: number): boolean {
  return code === CLOSE_BRACE || code === CLOSE_BRACKET;
}

export function isOpener(code: number): boolean {
  return isJsonOpener(code) || code === OPEN_PAREN;
}

export function isCloser(code: number): boolean {
  return isJsonCloser(code) || code === CLOSE_PAREN;
}

/** A comma, or what people type for one. */
export function isCommaLike(code: number): boolean {
  return code === COMMA || code === SEMICOLON || code === FULL_WIDTH_COMMA ||
    code === IDEOGRAPHIC_COMMA;
}

/** A colon, or the start of what people type for one: `=` and `=>`. */
export function isColonLike(code: number): boolean {
  return code === COLON || code === EQUALS || code === FULL_WIDTH_COLON;
}
