/** Lets code that does not know where a value is refuse it. The walks add the path. */

import { JsonError, type JsonErrorCode } from "../errors.ts";
import { formatPath, type Path } from "../path.ts";
import { printable } from "../text/display.ts";

const LONGEST_REASON = 200;

export class Refusal {
  readonly reason: string;
  readonly code: JsonErrorCode;

  constructor(reason: string, code: JsonErrorCode = "INVALID_INPUT") {
    this.reason = reason;
    this.code = code;
  }
}

export function errorAt(
  path: Path,
  code: JsonErrorCode,
  reason: string,
  cause?: unknown,
): JsonError {
  return new JsonError(code, `${reason} in ${formatPath(path)}`, { path, cause });
}

/** The error for whatever was thrown while the value at `path` was being rebuilt. */
export function unreadable(thrown: unknown, path: Path): JsonError {
  if (thrown instanceof Refusal) return errorAt(path, thrown.code, thrown.reason);
  return errorAt(path, "INVALID_INPUT", `A value cannot be rebuilt${aside(thrown)}`, thrown);
}

/** The error for whatever was thrown while the value at `path` was being written. */
export function unwritable(thrown: unknown, path: Path): JsonError {
  if (thrown instanceof Refusal) return errorAt(path, "UNSERIALIZABLE", thrown.reason);
  return errorAt(path, "UNSERIALIZABLE", `A value cannot be written${aside(thrown)}`, thrown);
}

function aside(thrown: unknown): string {
  if (!(thrown instanceof Error)) return "";
  return ` (${printable(String(thrown.message).slice(0, LONGEST_REASON))})`;
}
