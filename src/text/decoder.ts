/** Bytes to text, in chunks of any size. */

import { BYTE_ORDER_MARK, isHighSurrogate } from "./chars.ts";

/**
 * Stands in the text for bytes that are not valid. As a lone surrogate it can come from nothing
 * else, so a reader can refuse one record and go on with the next.
 */
const INVALID_MARK = "\udfff";
const LONE_SURROGATE = /\p{Cs}/u;
const REPLACEMENT = "\ufffd";
const LAST_CODE_POINT = 0x10ffff;
const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);
const UTF8_MARK = [0xef, 0xbb, 0xbf];
/** Made late, as Jest's jsdom has no `TextDecoder`, and text needs none. */
let utf8: InstanceType<typeof TextDecoder> | undefined;

/** The index of the first place in decoded text where the bytes were not valid, or -1. */
export function invalidIndex(text: string): number {
  return text.search(LONE_SURROGATE);
}

/** The standard name for an encoding's label, or `undefined` if this runtime does not know it. */
export function encodingName(label: string): string | undefined {
  const unicode = /^utf-?(16|32)-?(le|be)?$/i.exec(label);
  if (unicode !== null) return `utf-${unicode[1]}${unicode[2]?.toLowerCase() ?? ""}`;
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** Goes by the byte-order mark, or by the zeros around a first character that is ASCII. */
export function detectEncoding(bytes: Uint8Array): string {
  const { 0: first, 1: second, 2: third, 3: fourth } = bytes;
  const littleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  if (littleEndian) return third === 0 && fourth === 0 ? "utf-32le" : "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  if (first !== 0 || bytes.length < 2) return "utf-8";
  if (second !== 0) {
    return third === 0 || third === undefined || second === 0x22 ? "utf-16be" : "utf-8";
  }
  return (third === 0 && fourth > 0) || (third === 0xfe && fourth === 0xff) ? "utf-32be" : "utf-8";
}

/** The encoding asked for, with what that leaves open detected. */
export function chooseEncoding(bytes: Uint8Array, requested: string | undefined): string {
  if (requested !== undefined && requested !== "utf-16" && requested !== "utf-32") return requested;
  const detected = detectEncoding(bytes);
  return requested === undefined || detected.startsWith(requested) ? detected : `${requested}le`;
}

/** Where the text starts in bytes that are taken for UTF-8, past any byte-order mark; otherwise -1. */
export function utf8Start(bytes: Uint8Array): number {
  if (detectEncoding(bytes) !== "utf-8") return -1;
  return UTF8_MARK.every((byte, index) => bytes[index] === byte) ? UTF8_MARK.length : 0;
}

/** For whole characters. Bytes that are not valid become U+FFFD. */
export function decodeUtf8(bytes: Uint8Array): string {
  utf8 ??= new TextDecoder("utf-8", { ignoreBOM: true });
  return bytes.length === 0 ? "" : utf8.decode(bytes);
}

/** Decodes the bytes of one input. */
export class Decoder {
  /** Whether any text so far holds bytes that were not valid. */
  sawInvalid = false;
  /** Whether the input ended inside a character. */
  endsInsideCharacter = false;
  encoding: string;
  #legacy: InstanceType<typeof TextDecoder> | undefined;
  #atStart = true;

  constructor(encoding: string) {
    this.encoding = encoding;
  }

  /** The text of the whole characters in `bytes`, less the input's byte-order mark. */
  read(bytes: Uint8Array, isLast: boolean): string {
    const whole = wholeLength(bytes, this.encoding);
    const text = whole === 0 ? "" : this.#decode(bytes.subarray(0, whole));
    if (isLast) this.endsInsideCharacter = whole < bytes.length || Boolean(this.#legacy?.decode());
    const hasMark = this.#atStart && text.charCodeAt(0) === BYTE_ORDER_MARK;
    this.#atStart &&= text === "";
    return hasMark ? text.slice(1) : text;
  }

  #decode(bytes: Uint8Array): string {
    const { encoding } = this;
    if (encoding === "utf-8") {
      // In Deno, a decoder that checks is several times slower than this search.
      const text = decodeUtf8(bytes);
      if (!text.includes(REPLACEMENT)) return text;
      const marked = decodeDamagedUtf8(bytes);
      this.sawInvalid ||= marked !== text;
      return marked;
    }
    // Without `stream`, Node 20 mistakes windows-1252 for Latin-1.
    const text = encoding.startsWith("utf-")
      ? decodeWideUnits(bytes, encoding)
      : (this.#legacy ??= new TextDecoder(encoding)).decode(bytes, { stream: true })
        .replaceAll(REPLACEMENT, INVALID_MARK);
    this.sawInvalid ||= invalidIndex(text) >= 0;
    return text;
  }
}

/** Decodes the whole characters of each chunk, and carries the rest over to the next. */
export class ByteDecoder extends Decoder {
  readonly #requested: string | undefined;
  #hasChosen = false;
  #carried: Uint8Array = NO_BYTES;

  constructor(encoding: string | undefined) {
    super("utf-8");
    this.#requested = encoding;
  }

  write(chunk: Uint8Array, isLast: boolean = false): string {
    const bytes = this.#carried.length === 0 ? chunk : concat(this.#carried, chunk);
    if (!this.#hasChosen && (isLast || showsEncoding(bytes))) {
      this.encoding = chooseEncoding(bytes, this.#requested);
      this.#hasChosen = true;
    }
    const whole = this.#hasChosen ? wholeLength(bytes, this.encoding) : 0;
    // A copy, because the caller may fill its buffer again.
    this.#carried = whole === bytes.length ? NO_BYTES : Uint8Array.from(bytes.subarray(whole));
    return this.#hasChosen ? this.read(bytes, isLast) : "";
  }

  end(): string {
    return this.write(NO_BYTES, true);
  }
}

/** Two bytes of ASCII already rule out the wide encodings. */
function showsEncoding(bytes: Uint8Array): boolean {
  return bytes.length >= 4 || (bytes[0] > 0 && bytes[0] < 0xfe && bytes[1] > 0);
}

function concat(first: Uint8Array, second: Uint8Array): Uint8Array {
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/** The length of `bytes` without an unfinished character at its end. */
function wholeLength(bytes: Uint8Array, encoding: string): number {
  const { length } = bytes;
  if (encoding === "utf-8") return length - unfinishedUtf8(bytes);
  if (encoding.startsWith("utf-32")) return length - length % 4;
  if (!encoding.startsWith("utf-16")) return length;
  const even = length - length % 2;
  const highByte = bytes[encoding === "utf-16le" ? even - 1 : even - 2];
  return isHighSurrogate(highByte << 8) ? even - 2 : even;
}

/** How many bytes at the end are the start of a character. */
export function unfinishedUtf8(bytes: Uint8Array): number {
  for (let count = 1; count <= 3 && count <= bytes.length; count++) {
    // The leading one bits of a first byte give the length of its sequence.
    const leadingOnes = Math.clz32(~bytes[bytes.length - count] << 24);
    if (leadingOnes !== 1) return leadingOnes > count && leadingOnes <= 4 ? count : 0;
  }
  return 0;
}

function decodeDamagedUtf8(bytes: Uint8Array): string {
  const [lead, middle, last] = new TextEncoder().encode(REPLACEMENT);
  const marked = (start: number, end?: number): string =>
    decodeUtf8(bytes.subarray(start, end)).replaceAll(REPLACEMENT, INVALID_MARK);
  let text = "";
  let start = 0;
  // A replacement character that is really there must not be taken for damage.
  for (let at = bytes.indexOf(lead); at >= 0; at = bytes.indexOf(lead, at + 1)) {
    if (bytes[at + 1] !== middle || bytes[at + 2] !== last) continue;
    text += marked(start, at) + REPLACEMENT;
    start = at + 3;
  }
  return text + marked(start);
}

const UNITS_PER_CALL = 4096;

function decodeWideUnits(bytes: Uint8Array, encoding: string): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const littleEndian = encoding.endsWith("le");
  const width = encoding.startsWith("utf-16") ? 2 : 4;
  const invalid = INVALID_MARK.charCodeAt(0);
  let text = "";
  for (let at = 0; at < bytes.length;) {
    const points: number[] = [];
    for (; at < bytes.length && points.length < UNITS_PER_CALL; at += width) {
      const point = width === 2
        ? view.getUint16(at, littleEndian)
        : view.getUint32(at, littleEndian);
      const isValid = point <= LAST_CODE_POINT && (width === 2 || !isHighSurrogate(point));
      points.push(isValid ? point : invalid);
    }
    text += String.fromCodePoint(...points);
  }
  return text;
}
