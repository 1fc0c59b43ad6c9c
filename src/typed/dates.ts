/** Dates as the text of `toISOString`. The engines' own conversions are slow, in both directions. */

import { Refusal } from "./refusal.ts";

/** Reads back as an invalid date in superjson too, where `null` would become 1970. */
const INVALID_DATE = "Invalid Date";

const ZERO = "0".charCodeAt(0);
const [DASH, T, COLON, DOT, Z] = Array.from("-T:.Z", (character) => character.charCodeAt(0));
const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const YEAR_10000 = Date.UTC(10_000, 0);

/** The character code of the digit that counts `unit`s. */
function digit(number: number, unit: number): number {
  return ZERO + (number / unit | 0) % 10;
}

export function writeDate(date: Date): string {
  const time = date.getTime();
  if (Number.isNaN(time)) return INVALID_DATE;
  if (time < 0 || time >= YEAR_10000) return new Date(time).toISOString();
  const year = date.getUTCFullYear();
  const month = date.getUTCMonth() + 1;
  const day = date.getUTCDate();
  const clock = time - Math.floor(time / DAY) * DAY | 0;
  const hour = clock / HOUR | 0;
  const minute = clock % HOUR / MINUTE | 0;
  const second = clock % MINUTE / SECOND | 0;
  // deno-fmt-ignore
  return String.fromCharCode(
    digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), DASH,
    digit(month, 10), digit(month, 1), DASH,
    digit(day, 10), digit(day, 1), T,
    digit(hour, 10), digit(hour, 1), COLON,
    digit(minute, 10), digit(minute, 1), COLON,
    digit(second, 10), digit(second, 1), DOT,
    digit(clock, 100), digit(clock, 10), digit(clock, 1), Z,
  );
}

/** Every month has these days, and `Date.UTC` takes these years at their word. */
const SAFE_DAYS = 28;
const USUAL_DATE =
  /^[1-9]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d\.\d{3}Z$/;
const ISO_DATE =
  /^(?:\d{4}|[+-]\d{6})-(?:0[1-9]|1[0-2])-(\d\d)T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,9})?Z$/;

/** Engines disagree on other spellings, so none is read. They also roll 30 February into March. */
export function readDate(json: unknown): Date {
  if (typeof json === "string" && USUAL_DATE.test(json)) {
    const day = pairAt(json, 8);
    const midnight = Date.UTC(pairAt(json, 0) * 100 + pairAt(json, 2), pairAt(json, 5) - 1, day);
    const date = new Date(
      midnight + pairAt(json, 11) * HOUR + pairAt(json, 14) * MINUTE + pairAt(json, 17) * SECOND +
        pairAt(json, 20) * 10 + json.charCodeAt(22) - ZERO,
    );
    if (day <= SAFE_DAYS || date.getUTCDate() === day) return date;
  } else if (typeof json === "string") {
    if (json === INVALID_DATE) return new Date(NaN);
    const day = ISO_DATE.exec(json)?.[1];
    const date = day === undefined ? undefined : new Date(json);
    if (date?.getUTCDate() === Number(day)) return date;
  }
  throw new Refusal("Expected a Date as an ISO 8601 time in UTC");
}

function pairAt(text: string, index: number): number {
  return (text.charCodeAt(index) - ZERO) * 10 + text.charCodeAt(index + 1) - ZERO;
}
