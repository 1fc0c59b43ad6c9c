import { JsonError } from "../errors.ts";
import { BYTE_ORDER_MARK } from "./chars.ts";
import { chooseEncoding, Decoder, invalidIndex, utf8Start } from "./decoder.ts";
import { Fault } from "./fault.ts";
import { errorIn } from "./place.ts";
import { exceedsBytes, tooLarge } from "./size.ts";

/**
 * JSON as text, or as bytes in UTF-8, UTF-16 or UTF-32.
 *
 * @example
 * ```ts
 * import { type Input, parse } from "jsonmend";
 *
 * const input: Input = new TextEncoder().encode("[1, 2]");
 * parse(input);
 * ```
 */
export type Input = string | Uint8Array | ArrayBuffer;

export interface InputSettings {
  readonly maxBytes: number;
  readonly encoding: string | undefined;
}

export const ANY_SIZE: InputSettings = { maxBytes: Infinity, encoding: undefined };

export interface Decoded {
  readonly text: string;
  /** The error to throw unless the text, too, proves to be cut off. */
  readonly cutCharacter?: JsonError;
  /** The same as the text, where it came as UTF-8. */
  readonly bytes?: Uint8Array;
}

/** Nothing reads the bytes of a shorter text again. */
const SHORTEST_TWIN = 1024;
const MOST_BYTES_PER_ASCII_CHARACTER = 4;

/** The bytes of any view or buffer, from any realm; otherwise `undefined`. */
export function bytesOf(input: unknown): Uint8Array | undefined {
  if (input instanceof Uint8Array && input.length > 0) return input;
  try {
    if (ArrayBuffer.isView(input)) {
      return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
    }
    const isBuffer = /ArrayBuffer\]$/.test(Object.prototype.toString.call(input));
    return isBuffer ? new Uint8Array(input as ArrayBuffer) : undefined;
  } catch (cause) {
    throw new JsonError("INVALID_INPUT", "The buffer is detached, and its bytes are gone", {
      cause,
    });
  }
}

export function invalidInput(input: unknown, expected: string = "text or bytes"): JsonError {
  const found = input === null ? "null" : typeof input;
  return new JsonError("INVALID_INPUT", `Expected ${expected} but found ${found}`);
}

export function encodingFault(encoding: string, offset: number): Fault {
  const cause =
    `Set the "encoding" option, or mend the bytes that are not ${encoding.toUpperCase()}`;
  return new Fault("INVALID_ENCODING", cause, offset);
}

/** Checks an input's type and size, and decodes it. */
export function decodeText(input: unknown, { maxBytes, encoding }: InputSettings): Decoded {
  if (typeof input === "string") {
    if (exceedsBytes(input, maxBytes)) throw tooLarge(maxBytes);
    return { text: input };
  }
  const bytes = bytesOf(input);
  if (bytes === undefined) throw invalidInput(input);
  const decoder = new Decoder(chooseEncoding(bytes, encoding));
  const mayBeWide = bytes.subarray(0, MOST_BYTES_PER_ASCII_CHARACTER).includes(0) ||
    bytes[0] >= 0xfe;
  if (bytes.length > maxBytes * (mayBeWide ? MOST_BYTES_PER_ASCII_CHARACTER : 1)) {
    throw tooLarge(maxBytes);
  }
  const text = decoder.read(bytes, true);
  if (decoder.encoding !== "utf-8" && exceedsBytes(text, maxBytes)) throw tooLarge(maxBytes);
  return checkDecoded(text, decoder);
}

/** The same, with the bytes if the kernel can read them in the text's place. */
export function decodeInput(input: unknown, settings: InputSettings): Decoded {
  const decoded = decodeText(input, settings);
  if (typeof input === "string" || decoded.text.length < SHORTEST_TWIN || decoded.cutCharacter) {
    return decoded;
  }
  // The kernel would pass over a second byte-order mark, as it does over a first.
  if (decoded.text.charCodeAt(0) === BYTE_ORDER_MARK) return decoded;
  const bytes = (settings.encoding ?? "utf-8") === "utf-8" ? bytesOf(input) : undefined;
  const start = bytes === undefined ? -1 : utf8Start(bytes);
  return start < 0 ? decoded : { text: decoded.text, bytes: bytes!.subarray(start) };
}

/** An input that needs no decoding to be read as it is: text, or bytes taken for UTF-8, within `maxBytes`. */
export function undecoded(
  input: unknown,
  { maxBytes, encoding }: InputSettings,
): string | Uint8Array | undefined {
  if (typeof input === "string") return exceedsBytes(input, maxBytes) ? undefined : input;
  const bytes = (encoding ?? "utf-8") === "utf-8" ? bytesOf(input) : undefined;
  return bytes !== undefined && bytes.length <= maxBytes ? bytes : undefined;
}

/** Refuses the text of a decoder that met bytes which are not valid. */
export function checkDecoded(text: string, decoder: Decoder): Decoded {
  if (!decoder.sawInvalid && !decoder.endsInsideCharacter) return { text };
  const offset = decoder.sawInvalid ? invalidIndex(text) : text.length;
  const error = errorIn(text, encodingFault(decoder.encoding, offset));
  if (decoder.sawInvalid) throw error;
  return { text, cutCharacter: error };
}
