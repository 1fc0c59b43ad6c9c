/** Repairs a text through the pool, which keeps short ones on this thread. */

import { JsonError, type Repair, type RepairKind, type StandardSchema } from "jsonmend";
import { createPool } from "jsonmend/pool";
import { layOut } from "./layout.ts";
import { type Choices, repairOptions } from "./options.ts";

/** The bundle of "jsonmend/worker", which the server writes in. */
declare const WORKER_SOURCE: string;

export type Outcome =
  | { readonly ok: false; readonly error: JsonError }
  | {
    readonly ok: true;
    readonly json: string;
    readonly repairs: readonly Repair[];
    readonly guesses: readonly Repair[];
    readonly truncated: boolean;
  };

const pool = createPool({
  size: 1,
  workerUrl: URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" })),
});

export async function mend(
  text: string,
  choices: Choices,
  signal: AbortSignal,
  schema?: StandardSchema,
): Promise<Outcome> {
  const repairs: Repair[] = [];
  const guesses: Repair[] = [];
  const onRepair = (repair: Repair): void => {
    repairs.push(repair);
    if (repair.guess) guesses.push(repair);
  };
  const options = { ...repairOptions(choices), signal, schema };
  try {
    const repaired = await pool.repair(text, { ...options, onRepair });
    const made = (kind: RepairKind): boolean => repairs.some((repair) => repair.kind === kind);
    // `repair` gives no flag, and `{"a": "b}` is cut off although it only gains a quote.
    const truncated = made("truncation") ||
      (made("missing-quote") && (await pool.safeParse(text, options)).truncated);
    const json = await layOut(repaired, choices.layout, signal);
    return { ok: true, json, repairs, guesses, truncated };
  } catch (error) {
    if (error instanceof JsonError) return { ok: false, error };
    throw error;
  }
}
