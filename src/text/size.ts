import { JsonError } from "../errors.ts";
import { Fault } from "./fault.ts";

const MOST_BYTES_PER_UNIT = 3;
let scratch: Uint8Array | undefined;

/** The size of `text` in UTF-8, measured without making a copy of it. */
export function utf8Length(text: string): number {
  scratch ??= new Uint8Array(1 << 16);
  let bytes = 0;
  for (let rest = text; rest !== "";) {
    const { read, written } = new TextEncoder().encodeInto(rest, scratch);
    bytes += written;
    rest = rest.slice(read);
  }
  return bytes;
}

/** Whether `text` takes more than `maxBytes` in UTF-8. Its length alone usually tells. */
export function exceedsBytes(text: string, maxBytes: number): boolean {
  if (text.length * MOST_BYTES_PER_UNIT <= maxBytes) return false;
  return text.length > maxBytes || utf8Length(text) > maxBytes;
}

export function tooLarge(maxBytes: number, what = "The input"): JsonError {
  return new JsonError("TOO_LARGE", `${what} is larger than maxBytes (${maxBytes})`);
}

/** The longest string that every runtime can make, roughly. */
export const LONGEST_OUTPUT = 500_000_000;

export function outputTooLong(): Fault {
  return new Fault(
    "LIMIT_EXCEEDED",
    `The output would be longer than ${LONGEST_OUTPUT} characters`,
  );
}

/** Adds to an output that has to be one string. */
export function joined(output: string, piece: string): string {
  if (output.length + piece.length > LONGEST_OUTPUT) throw outputTooLong();
  return output + piece;
}
