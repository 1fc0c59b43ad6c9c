/** Writes a job's output to its file, and takes care of an input that this replaces. */

import { replaceFile } from "../fs/atomic.ts";
import { statsOf, versionOf } from "./inputs.ts";
import type { Job } from "./job.ts";

export async function writeOutput(
  target: string,
  pieces: AsyncGenerator<string>,
  { request: { inPlace }, source, signal }: Job,
): Promise<void> {
  const beforeReplacing = (): void => {
    // Ctrl-C also ends the program that feeds a pipe, which looks like the end of the content.
    signal.throwIfAborted();
    if (inPlace && versionOf(statsOf(target)) !== versionOf(source.stats)) throw changedMeanwhile();
  };
  if (!inPlace) return await replaceFile(target, pieces, { beforeReplacing });
  try {
    // Only the input's first bytes tell whether it is gzip.
    const first = await pieces.next();
    await replaceFile(target, resumed(first, pieces), { zips: source.isGzip, beforeReplacing });
  } finally {
    await pieces.return(undefined);
  }
}

async function* resumed(
  first: IteratorResult<string>,
  rest: AsyncIterable<string>,
): AsyncGenerator<string> {
  if (!first.done) yield first.value;
  yield* rest;
}

function changedMeanwhile(): Error {
  const error = new Error("The file changed while it was being read, so it was not replaced");
  return Object.assign(error, { code: "EBUSY" });
}
