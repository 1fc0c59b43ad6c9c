/** What callers call a file, and what errors call it. */

import { fileURLToPath } from "node:url";
import { JsonError } from "../errors.ts";
import { printable } from "../text/display.ts";

export function pathOf(file: string | URL): string {
  if (typeof file === "string" && !file.startsWith("file:")) return file;
  return fileURLToPath(file);
}

/** Deno reports some failures without `syscall`, by a class of its own or with only a `code`. */
export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  if (!(error instanceof Error) || error instanceof JsonError) return false;
  const { Deno } = globalThis as { Deno?: { errors: Record<string, new () => Error> } };
  return "syscall" in error || /^E[A-Z]+$/.test(String((error as NodeJS.ErrnoException).code)) ||
    Object.values(Deno?.errors ?? {}).some((kind) => error instanceof kind);
}

const named = new WeakSet<Error>();

/** The same error, naming the file, unless it does already. */
export function inFile<E>(error: E, path: string): E {
  const isAboutFile = error instanceof JsonError || (isSystemError(error) && error.path !== path);
  if (isAboutFile && !named.has(error)) {
    named.add(error);
    error.message = `${printable(path)}: ${error.message}`;
  }
  return error;
}
