/** Dates as the text of `toISOString`. The engines' own conversions are slow, in both directions. */

import { COLON, DOT, MINUS, ZERO } from "../text/chars.ts";
import { Refusal } from "./refusal.ts";

/** Reads back as an invalid date in superjson too, where `null` would become 1970. */
const INVALID_DATE = "Invalid Date";

const T = "T".charCodeAt(0);
const Z = "Z".charCodeAt(0);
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
    digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), MINUS,
    digit(month, 10), digit(month, 1), MINUS,
    digit(day, 10), digit(day, 1), T,
    digit(hour, 10), digit(hour, 1), COLON,
    digit(minute, 10), digit(minute, 1), COLON,
    digit(second, 10), digit(second, 1), DOT,
    digit(clock, 100), digit(clock, 10), digit(clock, 1), Z,
  );
}

const ISO_DATE =
  /^(?:\d{4}|[+-]\d{6})-(?:0[1-9]|1[0-2])-(\d\d)T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,9})?Z$/;

/** Engines disagree on other spellings, so none is read. */
export function readDate(json: unknown): Date {
  if (typeof json === "string") {
    const time = usualTime(json);
    if (time !== undefined) return new Date(time);
    if (json === INVALID_DATE) return new Date(NaN);
    const day = ISO_DATE.exec(json)?.[1];
    const date = day === undefined ? undefined : new Date(json);
    // Engines roll 30 February over into March.
    if (date?.getUTCDate() === Number(day)) return date;
  }
  throw new Refusal("Expected a Date as an ISO 8601 time in UTC");
}

const USUAL_DATE = /^[1-9]\d{3}-(?:0[1-9]|1[0-2])-\d\dT(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d\.\d{3}Z$/;
const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const FEBRUARY = 2;
const EPOCH_YEAR = 1970;
const LEAP_DAYS_BEFORE_EPOCH = 477;

/** The time of a date with a four-digit year. A 29 February is left to the engine. */
function usualTime(text: string): number | undefined {
  if (!USUAL_DATE.test(text)) return undefined;
  const year = pairAt(text, 0) * 100 + pairAt(text, 2);
  const month = pairAt(text, 5);
  const day = pairAt(text, 8);
  const dayOfYear = DAYS_BEFORE_MONTH[month - 1] + day - 1;
  if (day === 0 || dayOfYear >= DAYS_BEFORE_MONTH[month]) return undefined;
  const years = month > FEBRUARY ? year : year - 1;
  const leapDays = (years / 4 | 0) - (years / 100 | 0) + (years / 400 | 0) - LEAP_DAYS_BEFORE_EPOCH;
  return ((year - EPOCH_YEAR) * 365 + leapDays + dayOfYear) * DAY +
    pairAt(text, 11) * HOUR + pairAt(text, 14) * MINUTE + pairAt(text, 17) * SECOND +
    pairAt(text, 20) * 10 + text.charCodeAt(22) - ZERO;
}

function pairAt(text: string, index: number): number {
  return (text.charCodeAt(index) - ZERO) * 10 + text.charCodeAt(index + 1) - ZERO;
}
