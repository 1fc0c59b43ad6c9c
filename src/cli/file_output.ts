/** Writes a job's output to its file, and takes care of an input that this replaces. */

import { Buffer } from "node:buffer";
import { JsonError } from "../errors.ts";
import { replaceFile } from "../fs/atomic.ts";
import { LAST_ASCII } from "../text/chars.ts";
import { chooseEncoding, decodeUtf8 } from "../text/decoder.ts";
import { statsOf, versionOf } from "./inputs.ts";
import type { Job } from "./job.ts";

export async function writeOutput(
  target: string,
  pieces: AsyncGenerator<string>,
  job: Job,
): Promise<void> {
  const { request: { inPlace }, source, signal } = job;
  const beforeReplacing = (): void => {
    // Ctrl-C also ends the program that feeds a pipe, which looks like the end of the content.
    signal.throwIfAborted();
    if (!inPlace) return;
    if (versionOf(statsOf(target)) !== versionOf(source.stats)) throw changedMeanwhile();
    if (job.request.command === "select" && !job.inputReport.hasOutput) {
      throw new JsonError("NO_JSON", "Nothing matched, so the input was not replaced");
    }
    checkRecoding(job);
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

/** Tells of a change of encoding, and refuses one that would garble a file that is UTF-8 already. */
function checkRecoding({ source, settings, inputReport }: Job): void {
  const head = Buffer.concat(source.kept);
  const encoding = chooseEncoding(head, settings.encoding);
  if (encoding === "utf-8") return;
  if (!encoding.startsWith("utf-") && !decodeUtf8(head).slice(0, -1).includes("\ufffd")) {
    if (head.every((byte) => byte <= LAST_ASCII)) return;
    throw new JsonError("INVALID_ENCODING", `The file is UTF-8, which ${encoding} would garble`);
  }
  inputReport.addNote(`changed the encoding from ${encoding} to utf-8`);
}

function changedMeanwhile(): Error {
  const error = new Error("The file changed while it was being read, so it was not replaced");
  return Object.assign(error, { code: "EBUSY" });
}
