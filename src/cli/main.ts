#!/usr/bin/env node
/** The `jsonmend` command: repairs a file or standard input, and says what it fixed. */

import { readFileSync } from "node:fs";
import process from "node:process";
import { diagnose } from "../parse/repair.ts";
import { quoteExcerpt } from "../text/display.ts";

const [file = 0] = process.argv.slice(2);
const result = diagnose(readFileSync(file));
if (result.ok) {
  process.stdout.write(result.value);
  for (const { kind, offset, removed, inserted, guess } of result.repairs) {
    const change = `${quoteExcerpt(removed)} → ${quoteExcerpt(inserted)}`;
    console.error(`${offset}: ${kind} ${change}${guess ? " (guess)" : ""}`);
  }
  if (result.truncated) console.error("The input was cut off.");
} else {
  console.error(`${result.error.message}\n${result.error.snippet ?? ""}`);
  process.exitCode = 1;
}
