/** What the user might do about an error. */

import { JsonError } from "../errors.ts";
import { Mender } from "../repair/mender.ts";
import { ByteDecoder } from "../text/decoder.ts";
import { Fault } from "../text/fault.ts";
import { TextWindow } from "../text/window.ts";
import type { Job } from "./job.ts";
import type { Request } from "./request.ts";

const MENDABLE_CODES: readonly string[] = ["INVALID_JSON", "TRUNCATED", "NO_JSON"];
/** Repair is tried on the first few bad records only. */
const MOST_TRIALS = 20;

/** What to add to the error's own message. */
export function adviceFor(error: unknown, { command, flags, settings }: Request): string {
  if (!(error instanceof JsonError)) return "";
  const { code } = error;
  const topic = Fault.behind(error)?.topic;
  if (topic === "late second root") return "; use --lines";
  if (code === "AMBIGUOUS") return "; use --all or --schema";
  if (code === "TOO_LARGE" && flags["max-bytes"] === undefined) {
    const other = flags.diff ? "" : ", or use --lines or select";
    return `; it has to be held whole, so raise --max-bytes${other}`;
  }
  if (topic === "other text" && command === "repair") {
    return "; to look for JSON in it, use extract";
  }
  return topic === "text after root" && !settings.tolerant ? "; for JSON Lines, use --lines" : "";
}

/** Names `--repair` if a trial shows that it would help: on a bad record, or on the input so far. */
export function suggestRepair(error: Error, job: Job, record?: string): void {
  const { settings, source, inputReport, request: { flags } } = job;
  const isWorthTrying = !settings.tolerant && !flags.quiet && inputReport.errorCount <= MOST_TRIALS;
  const isOfText = error instanceof JsonError && Fault.behind(error) !== undefined;
  if (!isWorthTrying || !isOfText || !MENDABLE_CODES.includes(error.code)) return;
  if (record === undefined && !source.hasKeptAll) {
    return inputReport.addNote("--repair may mend this");
  }
  const decoder = new ByteDecoder(settings.encoding);
  const text = record ?? source.kept.map((chunk) => decoder.write(chunk)).join("") + decoder.end();
  const mending = { ...settings, repair: true, tolerant: true };
  const fault = Fault.or(() => new Mender(mending, {}, TextWindow.of(text)).end());
  if (!(fault instanceof Fault)) inputReport.addNote("--repair can mend this");
}
