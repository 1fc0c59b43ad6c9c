/** What callers call a file, and what errors call it. */

import { fileURLToPath } from "node:url";
import { JsonError } from "../errors.ts";
import { printable } from "../text/display.ts";

export function pathOf(file: string | URL): string {
  if (typeof file === "string" && !file.startsWith("file:")) return file;
  return fileURLToPath(file);
}

/** Deno reports a failed write in words of its own, without `syscall`. */
export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && ("syscall" in error || /\(os error \d+\)/.test(error.message));
}

/** The same error, naming the file. */
export function inFile<E>(error: E, path: string): E {
  const isAboutFile = error instanceof JsonError ||
    (isSystemError(error) && !error.message.includes(`'${path}'`));
  const prefix = `${printable(path)}: `;
  if (isAboutFile && !error.message.startsWith(prefix)) error.message = prefix + error.message;
  return error;
}
