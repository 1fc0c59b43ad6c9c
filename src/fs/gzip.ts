/** What can be said of gzip without zlib, which is slow to load. */

import { JsonError } from "../errors.ts";

export const GZIP_MARK: readonly number[] = [0x1f, 0x8b];

/** How gzip data ends. Zeros are what tapes and crashes pad a file with. */
export type GzipEnding = "whole" | "padded" | "cut off";

export function isGzip(bytes: Uint8Array): boolean {
  return GZIP_MARK.every((byte, index) => bytes[index] === byte);
}

export function strayBytes(): JsonError {
  return new JsonError("INVALID_ENCODING", "Other bytes follow the gzip data");
}

export function cutOffGzip(): JsonError {
  return new JsonError("TRUNCATED", "The gzip data is cut off");
}
