import { JsonError } from "../errors.ts";
import { Scanner } from "../repair/scanner.ts";
import { TextWindow } from "../text/window.ts";
import { Guard, IGNORE_VALUES } from "../guard/guard.ts";
import { hasLimits } from "../guard/shortcut.ts";
import type { Settings } from "./settings.ts";

const LARGE_TEXT = 1 << 20;
const HEAD_LENGTH = 1 << 17;

/** A large text that breaks a limit mostly does so near its start, and need not be built to tell. */
export function refuseEarly(text: string, settings: Settings): void {
  if (text.length < LARGE_TEXT || !hasLimits(settings) || settings.extract) return;
  const source = TextWindow.of(text);
  const guard = new Guard(settings, IGNORE_VALUES, (...fault) => source.errorAt(...fault));
  const scanner = new Scanner({ ...settings, tolerant: false }, {
    text: (json) => guard.reader.write(json),
  });
  try {
    scanner.write(text.slice(0, HEAD_LENGTH));
  } catch (error) {
    // Anything else is left to the usual way, which may be able to repair it.
    if (!(error instanceof JsonError) || error.code === "LIMIT_EXCEEDED") throw error;
  }
}
