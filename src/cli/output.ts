/** The text that a job puts out, piece by piece. */

import { unescaped } from "../scan/walker.ts";
import { Pump } from "../stream/pump.ts";
import { utf8Length } from "../text/size.ts";
import { escapeAsAsked } from "../write/escape.ts";
import type { LayoutOptions } from "../write/options.ts";
import { Incomplete, type Job } from "./job.ts";
import { builderFor } from "./machines/choice.ts";

/** A smaller one is read before the kernel would have been compiled. */
const LARGE_FILE = 1 << 18;

export async function* outputOf(job: Job): AsyncGenerator<string> {
  const { request: { command, flags }, source, settings, inputReport } = job;
  const mayBeQuick = (command === "check" || command === "select") &&
    (source.stats?.size ?? 0) >= LARGE_FILE;
  const pieces = mayBeQuick
    ? (await import("./file_shortcut.ts")).afterShortcut(job, pumped(job))
    : pumped(job);
  for await (const piece of pieces) {
    inputReport.hasOutput ||= piece !== "";
    const text = flags.raw ? withBareStrings(piece, settings) : piece;
    inputReport.bytesWritten += utf8Length(text);
    yield text;
  }
  inputReport.truncated ||= source.isCutOff;
  if (inputReport.errorCount > 0) throw new Incomplete();
}

async function* pumped(job: Job): AsyncGenerator<string> {
  const { settings, source, inputReport, bar, signal } = job;
  const build = await builderFor(job);
  const onProgress = ({ bytes }: { bytes: number }): void =>
    bar.update(inputReport.bytesRead = bytes);
  const pump = new Pump<string>(
    source.bytes(),
    { ...settings, signal, onProgress },
    (queue, decoder) => build(job, queue, decoder),
  );
  try {
    for (let batch; (batch = await pump.next()) !== undefined;) yield batch.join("");
  } finally {
    await pump.close();
  }
}

/** Takes whole lines of records. One that starts with a quote is a string, as keys and items are indented. */
function withBareStrings(lines: string, options: LayoutOptions): string {
  const bare = lines.split("\n").map((line) =>
    line.startsWith('"') ? unescaped(line.slice(1, -1)) : line
  );
  return escapeAsAsked(bare.join("\n"), options);
}
