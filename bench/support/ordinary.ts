// The yardstick for bounded work: what it costs to repair an ordinary JavaScript literal.
import { safeParse } from "jsonmend";
import { writeDamaged } from "./damage.ts";
import { flatten, median, sink } from "./measure.ts";
import { createRandom } from "./random.ts";
import { documentOfSize } from "./records.ts";

/** No input may cost this many times as much a character, beyond the free milliseconds. */
export const MOST_TIMES_ORDINARY = 100;
export const FREE_TIME = 50;

export function ordinaryLiteral(bytes: number): string {
  const damages = ["unquoted keys", "single quotes", "trailing commas"] as const;
  return flatten(writeDamaged(documentOfSize(bytes, 1), damages, "minified", createRandom(1))!);
}

/** In milliseconds a character. */
export function ordinaryCost(): number {
  const text = ordinaryLiteral(100_000);
  const times = Array.from({ length: 60 }, () => {
    const start = performance.now();
    sink.result = safeParse(text, { repair: true });
    return performance.now() - start;
  });
  return median(times) / text.length;
}
