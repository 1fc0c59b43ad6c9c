import { type FileHandle, open } from "node:fs/promises";
import { JsonError } from "../errors.ts";
import { LINE_FEED } from "../text/chars.ts";
import { detectEncoding } from "../text/decoder.ts";
import type { StringifyOptions } from "../write/options.ts";
import { stringify } from "../write/stringify.ts";
import { replaceFile, using, writeAll } from "./atomic.ts";
import { isGzip } from "./gzip.ts";
import { inFile, pathOf } from "./names.ts";
import { inTurn } from "./order.ts";

/**
 * Writes a value and a line feed in one step: a failed or killed write leaves the old file whole.
 * The file keeps its mode, a symbolic link is followed, and a name that ends in `.gz` gets gzip.
 * Writes to one file that overlap take effect in the order of the calls.
 *
 * @example
 * ```ts
 * import { writeJsonFile } from "jsonmend/fs";
 *
 * await writeJsonFile(await Deno.makeTempFile(), { theme: "dusk" }, { indent: 2 });
 * ```
 */
export async function writeJsonFile(
  file: string | URL,
  value: unknown,
  options?: StringifyOptions,
): Promise<void> {
  const path = pathOf(file);
  try {
    const text = `${stringify(value, options)}\n`;
    await inTurn(path, () => replaceFile(path, [text]));
  } catch (error) {
    throw inFile(error, path);
  }
}

/**
 * Adds a value to a file of JSON Lines, which it creates if need be. If the last line has no line
 * feed, as after a crash, the value still gets a line of its own.
 *
 * @example
 * ```ts
 * import { appendJsonLine } from "jsonmend/fs";
 *
 * await appendJsonLine(await Deno.makeTempFile(), { event: "start" });
 * ```
 */
export async function appendJsonLine(
  file: string | URL,
  value: unknown,
  options?: Omit<StringifyOptions, "indent">,
): Promise<void> {
  const path = pathOf(file);
  if ((options as StringifyOptions | undefined)?.indent) {
    throw new TypeError('A line takes no option "indent"');
  }
  try {
    const line = `${stringify(value, options)}\n`;
    if (path.endsWith(".gz")) throw notPlain();
    await inTurn(path, async () => using(await open(path, "a+"), (handle) => append(handle, line)));
  } catch (error) {
    throw inFile(error, path);
  }
}

async function append(handle: FileHandle, line: string): Promise<void> {
  const { size } = await handle.stat();
  const head = await bytesAt(handle, 0, Math.min(size, 4));
  // Zeros alone are padding that a crash left, not a wide encoding.
  if (isGzip(head) || (head.some((byte) => byte > 0) && detectEncoding(head) !== "utf-8")) {
    throw notPlain();
  }
  const endsLine = size === 0 || (await bytesAt(handle, size - 1, 1))[0] === LINE_FEED;
  await writeAll(handle, [endsLine ? line : `\n${line}`]);
}

function notPlain(): JsonError {
  return new JsonError("INVALID_ENCODING", "A line can be added only to plain UTF-8");
}

async function bytesAt(handle: FileHandle, position: number, length: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(length);
  if (length > 0) await handle.read(bytes, 0, length, position);
  return bytes;
}
