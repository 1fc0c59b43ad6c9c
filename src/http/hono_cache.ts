/** Hono's body cache, through which one body can have readers before and after ours. */

import type { HonoRequest } from "hono";
import { JsonError } from "../errors.ts";
import { BYTE_ORDER_MARK } from "../text/chars.ts";
import type { Message } from "./message.ts";
import { webMessage } from "./web_message.ts";

const REPLACEMENT = "\ufffd";
const MARK_LENGTH = 3;

/** The request's body, from the cache if somebody has read it. */
export function honoMessage(request: HonoRequest): Message {
  const { arrayBuffer, blob, text, json } = request.bodyCache;
  const isCached = (arrayBuffer ?? blob ?? text ?? json) !== undefined;
  return webMessage(request.raw, undefined, isCached ? cachedBytes(request) : request.raw);
}

async function* cachedBytes(request: HonoRequest): AsyncGenerator<ArrayBuffer | Uint8Array> {
  const { arrayBuffer, blob } = request.bodyCache;
  yield (arrayBuffer ?? blob) === undefined
    ? bytesBehind(await request.text(), Number(request.header("content-length")))
    : await request.arrayBuffer();
}

/** `text()` drops a byte-order mark and replaces what is not UTF-8. Only the length can tell. */
function bytesBehind(text: string, sentLength: number): Uint8Array {
  const marked = new TextEncoder().encode(String.fromCharCode(BYTE_ORDER_MARK) + text);
  const bytes = marked.subarray(MARK_LENGTH);
  if (bytes.length === sentLength) return bytes;
  if (marked.length === sentLength) return marked;
  if (!text.includes(REPLACEMENT)) return bytes;
  throw new JsonError("INVALID_INPUT", "The body has already been read as UTF-8, which it is not");
}

/** Leaves the decompressed bytes for later readers, and returns them in a buffer of their own. */
export function cacheBytes(request: HonoRequest, bytes: Uint8Array): ArrayBuffer {
  const isWhole = bytes.length > 0 && bytes.length === bytes.buffer.byteLength;
  const buffer = (isWhole ? bytes : new Uint8Array(bytes)).buffer as ArrayBuffer;
  // Hono keeps promises here, though its types say values.
  request.bodyCache = { arrayBuffer: Promise.resolve(buffer) as unknown as ArrayBuffer };
  if (request.raw.headers.has("content-encoding")) describeAsPlain(request.raw, bytes.length);
  return buffer;
}

/**
 * Whoever reads or forwards the cached bytes must not take them for compressed. A server's headers
 * are immutable, and a new `Request` would lose what the server knows by the old one.
 */
function describeAsPlain(request: Request, length: number): void {
  const headers = new Headers(request.headers);
  headers.delete("content-encoding");
  if (headers.has("content-length")) headers.set("content-length", String(length));
  Object.defineProperty(request, "headers", { value: headers, configurable: true });
}

/** Hono's own `json()`, which its validators call too, would parse the text again unguarded. */
export function replaceJson(request: HonoRequest, read: () => Promise<unknown>): void {
  request.json = read as HonoRequest["json"];
}
