import { cutOffGzip, GZIP_MARK, type GzipEnding, isGzip } from "./gzip.ts";

/** For a reader that has its own way with compression. */
export interface GzipWatcher {
  /** Comes before any bytes. */
  onGzip(): void;
  /** Comes after all bytes. Input that is cut off is then no error, unless this throws one. */
  onGzipEnd(ending: GzipEnding): void;
}

/** The bytes of a source, unzipped if they are gzip, whatever the file is called. */
export async function* unzipped(
  source: AsyncIterable<Uint8Array>,
  watcher?: GzipWatcher,
): AsyncGenerator<Uint8Array> {
  const chunks = source[Symbol.asyncIterator]();
  try {
    const head = await headOf(chunks);
    const all = (async function* (): AsyncGenerator<Uint8Array> {
      yield head;
      yield* { [Symbol.asyncIterator]: () => chunks };
    })();
    if (!isGzip(head)) return yield* all;
    watcher?.onGzip();
    const { gunzipped } = await import("./gunzip.ts");
    const ending = yield* gunzipped(all);
    if (watcher !== undefined) watcher.onGzipEnd(ending);
    else if (ending === "cut off") throw cutOffGzip();
  } finally {
    await chunks.return?.();
  }
}

/** Enough of the first bytes to tell gzip by, since a pipe may give them one at a time. */
async function headOf(chunks: AsyncIterator<Uint8Array>): Promise<Uint8Array> {
  let head: Uint8Array = new Uint8Array(0);
  while (head.length < GZIP_MARK.length) {
    const { done, value } = await chunks.next();
    if (done) break;
    head = head.length === 0 ? value : Uint8Array.from([...head, ...value]);
  }
  return head;
}
