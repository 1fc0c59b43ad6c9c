/** `--diff`: how the output differs from the input, in the form that `patch` takes. */

import { Buffer } from "node:buffer";
import { ByteDecoder, decodeUtf8 } from "../../text/decoder.ts";
import { LONGEST_OUTPUT, outputTooLong } from "../../text/size.ts";
import type { Job } from "../job.ts";
import { hunksOf } from "./hunks.ts";
import { partnersOf } from "./partners.ts";

// deno-lint-ignore no-control-regex
const SPECIAL_IN_NAME = /["\\\x00-\x1f\x7f]/g;
const OCTAL = 8;

export async function* diffOf(job: Job, pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let output = "";
  for await (const piece of pieces) {
    if (output.length + piece.length > LONGEST_OUTPUT) throw outputTooLong().toError();
    output += piece;
  }
  const input = inputText(job);
  if (input === output) return;
  const [before, after] = [linesOf(input), linesOf(output)];
  const name = headerName(job.inputReport.name);
  yield `--- ${name}\n+++ ${name}\n`;
  yield* hunksOf(before, after, partnersOf(before, after));
}

/** A byte-order mark stays, as `patch` will find it in the file. */
function inputText({ source, settings, inputReport }: Job): string {
  const bytes = Buffer.concat(source.kept);
  const decoder = new ByteDecoder(settings.encoding);
  const text = decoder.write(bytes, true);
  const isPlain = decoder.encoding === "utf-8" && !decoder.endsInsideCharacter && !source.isGzip;
  if (isPlain) return decodeUtf8(bytes);
  inputReport.addNote("the diff is of the decoded text, so patch cannot apply it to these bytes");
  return text;
}

/** Each with its line feed. */
function linesOf(text: string): string[] {
  const lines: string[] = [];
  for (let start = 0, end; start < text.length; start = end) {
    end = text.indexOf("\n", start) + 1 || text.length;
    lines.push(text.slice(start, end));
  }
  return lines;
}

/** `patch` ends a name at a space unless a tab follows, and reads quotes as C does. */
function headerName(name: string): string {
  const escaped = name.replace(
    SPECIAL_IN_NAME,
    (character) => `\\${character.charCodeAt(0).toString(OCTAL).padStart(3, "0")}`,
  );
  if (escaped !== name || name !== name.trim()) return `"${escaped}"`;
  return name.includes(" ") ? `${name}\t` : name;
}
