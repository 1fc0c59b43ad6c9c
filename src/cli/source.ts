/** The bytes of one input, and what is learnt about it on the way. */

import { closeSync, createReadStream, openSync, readSync, type Stats } from "node:fs";
import process from "node:process";
import { DEFAULTS } from "../calls/settings.ts";
import { cutOffGzip, type GzipEnding, strayBytes } from "../fs/gzip.ts";
import { type GzipWatcher, unzipped } from "../fs/unzipped.ts";
import { tooLarge } from "../text/size.ts";
import { statsOf } from "./inputs.ts";
import { isRecordWise, type Request, STANDARD_INPUT } from "./request.ts";

const CHUNK_SIZE = 1 << 16;
/** So much of the input's start is kept, to see after a failure whether repair would have helped. */
const LONGEST_HEAD = 1 << 20;

export class Source implements GzipWatcher {
  readonly file: string;
  /** As the file was before any of it was read. */
  readonly stats: Stats | undefined;
  isGzip = false;
  /** Whether the gzip data was cut off, though the text in it may look whole. */
  isCutOff = false;
  /** The unzipped bytes so far: all of them for `--diff`, and otherwise the first. */
  readonly kept: Uint8Array[] = [];
  #size = 0;
  readonly #request: Request;

  constructor(file: string, request: Request) {
    this.file = file;
    this.stats = file === STANDARD_INPUT ? undefined : statsOf(file);
    this.#request = request;
  }

  get hasKeptAll(): boolean {
    return this.#request.flags.diff === true || this.#size <= LONGEST_HEAD;
  }

  async *bytes(): AsyncGenerator<Uint8Array> {
    const limit = sizeLimit(this.#request);
    for await (const chunk of unzipped(this.#open(), this)) {
      if ((this.#size += chunk.length) > limit) throw tooLarge(limit);
      if (this.hasKeptAll) this.kept.push(chunk);
      yield chunk;
    }
  }

  onGzip(): void {
    this.isGzip = true;
  }

  onGzipEnd(ending: GzipEnding): void {
    const { settings: { repair, truncated }, inPlace } = this.#request;
    // Reading may pass over padding, but a new file would be without it.
    if (ending === "padded" && inPlace) throw strayBytes();
    this.isCutOff = ending === "cut off";
    if (this.isCutOff && (repair !== true || truncated === "error")) throw cutOffGzip();
  }

  #open(): AsyncIterable<Uint8Array> {
    if (this.file === STANDARD_INPUT) return process.stdin;
    return this.stats?.isFile() ? chunksOf(this.file) : createReadStream(this.file);
  }
}

function sizeLimit(request: Request): number {
  const { flags, settings: { maxBytes } } = request;
  const isAskedFor = flags["max-bytes"] !== undefined;
  if (!isRecordWise(request)) return isAskedFor || flags.diff ? maxBytes : Infinity;
  // Here the flag is about a record, so it can only raise the limit on what a diff holds.
  return flags.diff ? Math.max(maxBytes, DEFAULTS.maxBytes) : Infinity;
}

/** A regular file never keeps a reader waiting, so a stream would only cost the time to set it up. */
async function* chunksOf(file: string): AsyncGenerator<Uint8Array> {
  const descriptor = openSync(file, "r");
  try {
    for (;;) {
      const chunk = new Uint8Array(CHUNK_SIZE);
      const count = readSync(descriptor, chunk, 0, CHUNK_SIZE, null);
      if (count === 0) return;
      yield chunk.subarray(0, count);
    }
  } finally {
    closeSync(descriptor);
  }
}
