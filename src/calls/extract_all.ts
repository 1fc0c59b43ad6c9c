import { JsonError } from "../errors.ts";
import type { Candidate } from "../extract/candidate.ts";
import { candidateOf, type Judged } from "../extract/choice.ts";
import { findCandidates } from "../extract/extract.ts";
import { mendFind } from "../extract/find.ts";
import { guardedValue } from "../guard/shortcut.ts";
import type { NoInfer } from "../no_infer.ts";
import { OffsetMap } from "../repair/offset_map.ts";
import { Budget } from "../repair/weigh/budget.ts";
import { Report, tell } from "../result.ts";
import { Fault } from "../text/fault.ts";
import type { Input } from "../text/input.ts";
import { readInput } from "./document.ts";
import { finishValue } from "./finish.ts";
import type { ParseOptions } from "./options.ts";
import { DEFAULTS, resolve, type Settings } from "./settings.ts";

const EXTRACT_DEFAULTS: Settings = { ...DEFAULTS, repair: true, tolerant: true };
/** These say that a find is not JSON, or not the kind asked for. Any other error is the input's. */
const NOT_A_CANDIDATE = ["INVALID_JSON", "TRUNCATED", "NO_JSON", "SCHEMA_MISMATCH"];

/**
 * Every piece of JSON in a text, in text order. Reasoning, citations, links and code in other
 * languages are passed over, and so is what `repair` cannot mend or the `schema` does not take.
 *
 * @example
 * ```ts
 * import { extractAll } from "jsonmend";
 *
 * const found = extractAll('First {"a": 1}, and then {b: 2,}.');
 * found.map((candidate) => candidate.value); // [{ a: 1 }, { b: 2 }]
 * ```
 */
export function extractAll<T = unknown>(
  input: Input,
  options?: Omit<ParseOptions<T>, "extract" | "fallback">,
): Candidate<NoInfer<T>>[] {
  return readInput(candidatesIn, input, {
    ...resolve(options, EXTRACT_DEFAULTS),
    extract: false,
  }) as Candidate<T>[];
}

export function candidatesIn(text: string, settings: Settings, report?: Report): Candidate[] {
  const budget = new Budget();
  return findCandidates(text, settings).flatMap((find) => {
    try {
      const candidate = readFind(text, find, settings, budget);
      if (report !== undefined) report.truncated ||= candidate.truncated;
      return [candidate];
    } catch (error) {
      const isRefusal = error instanceof Fault || error instanceof JsonError;
      if (isRefusal && NOT_A_CANDIDATE.includes(error.code)) return [];
      throw error;
    }
  });
}

function readFind(text: string, find: Judged, settings: Settings, budget: Budget): Candidate {
  const mended = mendFind(text, find, settings, budget);
  if (mended.fault !== undefined) throw mended.fault;
  const value = Fault.or(() => guardedValue(mended.json, settings, mended.value));
  if (value instanceof Fault) {
    throw value.movedTo(OffsetMap.of(mended.repairs, find.start).original(value.offset!));
  }
  const report = new Report();
  tell(mended.repairs, settings, report);
  const finished = finishValue(value, settings, report);
  return candidateOf(find, { ...mended, repairs: report.repairs }, finished);
}
