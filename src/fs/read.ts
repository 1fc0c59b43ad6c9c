import { createReadStream } from "node:fs";
import type { ParseOptions } from "../calls/options.ts";
import type { JsonError } from "../errors.ts";
import type { NoInfer } from "../no_infer.ts";
import { type ReadOptions, type StreamOptions, streamSettings } from "../stream/options.ts";
import { Items } from "../stream/outlet.ts";
import { Pump } from "../stream/pump.ts";
import { readJson } from "../stream/read_json.ts";
import { recordMachine } from "../stream/records/record_machine.ts";
import { inFile, pathOf } from "./names.ts";
import { unzipped } from "./unzipped.ts";

/** Opens the file only when its first bytes are asked for. */
function bytesOfFile(path: string): AsyncIterable<Uint8Array> {
  return unzipped({ [Symbol.asyncIterator]: () => createReadStream(path)[Symbol.asyncIterator]() });
}

/** With `fallback: null`, a type that is given by hand needs no second one. */
export function readJsonFile<T = unknown>(
  file: string | URL,
  options: ParseOptions<T, null> & ReadOptions & { readonly fallback: null },
): Promise<NoInfer<T> | null>;
/**
 * Reads one document from a file, which may be gzip. Errors name the file. A `fallback` also stands
 * in for a file that does not exist; any other error of the system is thrown as it is.
 *
 * @example
 * ```ts
 * import { readJsonFile } from "jsonmend/fs";
 *
 * const settings = await readJsonFile("settings.jsonc", { repair: "safe", fallback: {} });
 * ```
 */
export function readJsonFile<T = unknown, F = never>(
  file: string | URL,
  options?: ParseOptions<T, F> & ReadOptions,
): Promise<NoInfer<T | F>>;
export async function readJsonFile<T, F>(
  file: string | URL,
  options?: ParseOptions<T, F> & ReadOptions,
): Promise<T | F> {
  const path = pathOf(file);
  try {
    return await readJson(bytesOfFile(path), options);
  } catch (error) {
    if ((error as NodeJS.ErrnoException)?.code === "ENOENT" && options && "fallback" in options) {
      return options.fallback as F;
    }
    throw inFile(error, path);
  }
}

/**
 * `parseStream` over a file of any size, which may be gzip. Errors name the file.
 *
 * @example
 * ```ts
 * import { streamJsonFile } from "jsonmend/fs";
 *
 * for await (const name of streamJsonFile("package.json", { path: "keywords.*" })) console.log(name);
 * ```
 */
export function streamJsonFile<T = unknown, F = never>(
  file: string | URL,
  options?: StreamOptions<T, F>,
): AsyncIterableIterator<NoInfer<T | F>> {
  const path = pathOf(file);
  const given = streamSettings(options);
  const settings = {
    ...given,
    onError: given.onError &&
      ((error: JsonError, raw: string) => given.onError!(inFile(error, path), raw)),
  };
  const pump = new Pump<T>(
    bytesOfFile(path),
    settings,
    (queue, decoder) => recordMachine(settings, queue, decoder),
  );
  return new Items<T>({
    next: () => pump.next().catch((error: unknown) => Promise.reject(inFile(error, path))),
    close: (reason) => pump.close(reason),
    check: pump.check,
  });
}
