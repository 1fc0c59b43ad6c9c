import { JsonError } from "../errors.ts";
import { NO_REPAIRS } from "../repair/mend_text.ts";
import type { Repair } from "../repair/report.ts";

/**
 * A value or an error, with the report of what was done to the input.
 *
 * @example
 * ```ts
 * import { type Result, safeParse } from "jsonmend";
 *
 * const result: Result<unknown> = safeParse("[1, 2", { repair: true });
 * if (result.ok && !result.truncated) console.log(result.value);
 * ```
 */
export type Result<T> =
  & ({ readonly ok: true; readonly value: T } | { readonly ok: false; readonly error: JsonError })
  & {
    /** Every change, in text order. */
    readonly repairs: readonly Repair[];
    /** Whether the input ended inside a string or an open bracket. */
    readonly truncated: boolean;
  };

/** Gathers the report while a document is read, so that a later failure still has it. */
export class Report {
  repairs: readonly Repair[] = NO_REPAIRS;
  truncated = false;

  success<T>(value: T): Result<T> {
    return { ok: true, value, repairs: this.repairs, truncated: this.truncated };
  }

  /** The result for a `JsonError`. Anything else is no fault of the input's, and is thrown on. */
  failure(error: unknown): Result<never> {
    if (!(error instanceof JsonError)) throw error;
    const truncated = this.truncated || error.code === "TRUNCATED";
    return { ok: false, error, repairs: this.repairs, truncated };
  }
}
