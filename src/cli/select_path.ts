/** The paths that people bring to `select` from jq and from JSON Pointer. */

import { parsePattern } from "../path.ts";

/** A key in brackets, which stays as it is, or jq's `."key"`. */
const QUOTED_KEY = /\[(?:"(?:[^"\\]|\\.)*"|'[^']*')\]|(?:^|\.)("(?:[^"\\]|\\.)*")/g;
const POINTER = /^#?\//;
/** Pipes, calls, operators, recursion, slices and indexes from the end. */
const JQ_SYNTAX = /[|(){}?,=<>+]|\.\.|\/\/|\[(?:-|\d*:)|^(?:length|keys|type)$/;
const PLAIN_KEY = /^[\w-]+$/;

/** The path in the library's grammar, which lacks `.` and `."a.b"`. A bad one is a `TypeError`. */
export function libraryPath(written: string): string {
  const path = written === "."
    ? "$"
    : written.replace(QUOTED_KEY, (step, key?: string) => key === undefined ? step : `[${key}]`);
  try {
    parsePattern(path);
    return path;
  } catch (error) {
    const notation = otherNotation(path);
    throw notation === undefined
      ? error
      : new TypeError(`${(error as Error).message}; ${notation}`);
  }
}

/** What to tell someone whose path seems to be in another language. */
export function otherNotation(path: string): string | undefined {
  if (POINTER.test(path)) return `this looks like a JSON Pointer, so try ${fromPointer(path)}`;
  return JQ_SYNTAX.test(path.replace(QUOTED_KEY, "[]"))
    ? "this looks like jq, but select takes only keys, indexes and *, as in items.*.id"
    : undefined;
}

function fromPointer(pointer: string): string {
  const keys = pointer.split("/").slice(1)
    .map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
  return keys.map((key) => `.${PLAIN_KEY.test(key) ? key : JSON.stringify(key)}`).join("");
}
