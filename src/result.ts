import { JsonError } from "./errors.ts";
import { NO_REPAIRS, type Repair } from "./repair/report.ts";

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

/** Passes repairs to whoever asked for them. */
export function tell(
  repairs: readonly Repair[],
  { onRepair }: { readonly onRepair?: (repair: Repair) => void },
  report: Report | undefined,
): void {
  if (report !== undefined && repairs.length > 0) {
    report.repairs = report.repairs.length === 0 ? repairs : report.repairs.concat(repairs);
  }
  if (onRepair !== undefined) { for (const repair of repairs) onRepair(repair); }
}

/** Gathers the report while a document is read, so that a later failure still has it. */
export class Report {
  repairs: readonly Repair[] = NO_REPAIRS;
  truncated = false;

  /** The result of work that fills in a report. */
  static of<T>(work: (report: Report) => T): Result<T> {
    const report = new Report();
    try {
      return report.success(work(report));
    } catch (error) {
      return report.failure(error);
    }
  }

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
