/**
 * JSON files: guarded reading, streaming, and writes that never leave half a file.
 *
 * @example
 * ```ts
 * import { readJsonFile, writeJsonFile } from "jsonmend/fs";
 *
 * const path = await Deno.makeTempFile();
 * await writeJsonFile(path, { theme: "dusk" });
 * await readJsonFile(path); // { theme: "dusk" }
 * ```
 *
 * @module
 */

export { readJsonFile, streamJsonFile } from "./read.ts";
export { appendJsonLine, writeJsonFile } from "./write.ts";
export type { Progress, ReadOptions, StreamOptions } from "../stream/options.ts";
export type * from "../types.ts";
