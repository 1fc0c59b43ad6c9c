/** The one request reader, behind every server's own kind of request. */

import { JsonError } from "../errors.ts";
import { finishValueAsync, readInput, readValue } from "../parse/document.ts";
import { fallBack } from "../parse/parse.ts";
import { Chunks, Intake } from "../stream/intake.ts";
import { readableOf } from "../stream/outlet.ts";
import { encodingName } from "../text/decoder.ts";
import { tooLarge } from "../text/size.ts";
import { after } from "../turns.ts";
import type { BodySettings } from "./options.ts";

export interface Message {
  header(name: "content-type" | "content-length" | "content-encoding"): string | null | undefined;
  /** A source of bytes. */
  readonly body: unknown;
}

const JSON_TYPE = /^\s*[\w.+-]+\/(?:[\w.+-]+\+)?json\s*(?:;|$)/i;
const CHARSET = /;\s*charset\s*=\s*"?([^\s";]*)/i;
/** Deflate can grow a thousandfold, so it is fed little at a time. */
const COMPRESSED_CHUNK = 2048;
/** Data that does not compress comes out a little longer. */
const COMPRESSION_OVERHEAD = 1024;

export async function readBody(message: Message, settings: BodySettings): Promise<unknown> {
  const { pool, signal, timeout = Infinity } = settings;
  const chunks = new Chunks(message.body, signal, false);
  const timer = after(
    timeout,
    () =>
      chunks.intake.fail(
        new JsonError("TIMEOUT", `The body took longer than timeout (${timeout} ms)`),
      ),
  );
  let encoding: string | undefined;
  let bytes: Uint8Array;
  try {
    encoding = message.header("content-length") === "0"
      ? undefined
      : encodingOf(message) ?? settings.encoding;
    bytes = await receive(chunks, message, settings.maxBytes);
  } catch (error) {
    chunks.intake.close(error);
    throw error;
  } finally {
    clearTimeout(timer);
  }
  if (pool !== undefined) return pool.parse(bytes, { ...settings.forPool, encoding, signal });
  try {
    const value = readInput(
      readValue,
      bytes,
      encoding === settings.encoding ? settings : { ...settings, encoding },
    );
    return await finishValueAsync(value, settings);
  } catch (error) {
    return fallBack(error, settings);
  }
}

/** The encoding that the media type names, once that has proved to be JSON. */
function encodingOf(message: Message): string | undefined {
  const type = message.header("content-type") ?? "";
  if (type === "application/json") return undefined;
  if (!JSON_TYPE.test(type) || (!/^\s*application\//i.test(type) && !/\+json/i.test(type))) {
    throw unsupported("Content-Type must be application/json or a +json type");
  }
  const charset = CHARSET.exec(type)?.[1];
  const encoding = charset === undefined ? undefined : encodingName(charset);
  if (charset !== undefined && encoding === undefined) {
    throw unsupported("The charset is not known");
  }
  return encoding;
}

function unsupported(message: string): JsonError {
  return new JsonError("UNSUPPORTED_MEDIA_TYPE", message);
}

function receive(chunks: Chunks, message: Message, maxBytes: number): Promise<Uint8Array> {
  const coding =
    message.header("content-encoding")?.trim().toLowerCase().replace(/^x-|^identity$/, "") ?? "";
  if (coding !== "" && coding !== "gzip" && coding !== "deflate") {
    throw unsupported("Content-Encoding must be gzip, deflate or identity");
  }
  const mostSent = coding === "" ? maxBytes : maxBytes + COMPRESSION_OVERHEAD;
  if (Number(message.header("content-length")) > mostSent) throw tooLarge(maxBytes, "The body");
  const next = async (): Promise<Uint8Array | undefined> => {
    let chunk: unknown;
    try {
      chunk = await chunks.next();
    } catch (cause) {
      throw cause instanceof JsonError
        ? cause
        : new JsonError("ABORTED", "The client broke off the body", { cause });
    }
    if (chunks.bytes > mostSent) throw tooLarge(maxBytes, "The body");
    return typeof chunk === "string"
      ? new TextEncoder().encode(chunk)
      : chunk as Uint8Array | undefined;
  };
  if (coding === "") return gather(next, maxBytes);
  chunks.longest = COMPRESSED_CHUNK;
  return decompress(next, coding, maxBytes);
}

type Next = () => Promise<Uint8Array | undefined>;

async function decompress(
  next: Next,
  format: CompressionFormat,
  maxBytes: number,
): Promise<Uint8Array> {
  let fault: unknown;
  const compressed = readableOf<BufferSource>({
    next: () =>
      next().then(
        (chunk) => chunk && [chunk as BufferSource],
        (error) => Promise.reject(fault = error),
      ),
    close: () => Promise.resolve(),
  });
  const intake = new Intake<Uint8Array>(
    compressed.pipeThrough(new DecompressionStream(format)),
    undefined,
  );
  try {
    return await gather(async () => (await intake.next())?.value, maxBytes);
  } catch (cause) {
    intake.close();
    throw fault ??
      (cause instanceof JsonError
        ? cause
        : new JsonError("INVALID_ENCODING", `The body is not valid ${format}`, { cause }));
  }
}

async function gather(next: Next, maxBytes: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for (let chunk; (chunk = await next()) !== undefined; chunks.push(chunk)) {
    if ((length += chunk.length) > maxBytes) throw tooLarge(maxBytes, "The body");
  }
  if (chunks.length === 1) return chunks[0];
  const bytes = new Uint8Array(length);
  chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
  return bytes;
}

/** Middleware that serves a whole app must let through the requests that are not meant to have a body. */
export function needsNoBody(
  method: string | undefined,
  hasBody: boolean,
  { schema }: BodySettings,
): boolean {
  if (method === "GET" || method === "HEAD") return true;
  return !hasBody && (method === "OPTIONS" || (method === "DELETE" && schema === undefined));
}

export function announcesBody(length: unknown, transferEncoding: unknown): boolean {
  return Number(length ?? 0) > 0 || Boolean(transferEncoding);
}
