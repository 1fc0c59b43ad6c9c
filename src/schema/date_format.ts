/** Reads dates in a format and a zone that the caller has named. */

import { dateOf } from "../calls/revive.ts";

const FIELDS = /YYYY|MM?|DD?|HH?|mm|ss|[^]/g;
const FIELD_PATTERNS: Readonly<Record<string, string>> = {
  YYYY: "(?<year>\\d{4})",
  MM: "(?<month>\\d\\d)",
  M: "(?<month>\\d\\d?)",
  DD: "(?<day>\\d\\d)",
  D: "(?<day>\\d\\d?)",
  HH: "(?<hour>\\d\\d)",
  H: "(?<hour>\\d\\d?)",
  mm: "(?<minute>\\d\\d)",
  ss: "(?<second>\\d\\d)",
};
const DAY = 86_400_000;

export class DateFormat {
  readonly #pattern: RegExp;
  readonly #clock: Intl.DateTimeFormat;

  constructor(format: string, zone: string) {
    const source = format.replace(
      FIELDS,
      (field) => FIELD_PATTERNS[field] ?? field.replace(/\W/, "\\$&"),
    );
    if (!["<year>", "<month>", "<day>"].every((field) => source.split(field).length === 2)) {
      throw new TypeError('Option "dates.format" must hold YYYY, MM and DD once each');
    }
    this.#pattern = new RegExp(`^${source}$`);
    try {
      this.#clock = new Intl.DateTimeFormat("en-US", {
        timeZone: zone,
        timeZoneName: "longOffset",
      });
    } catch {
      throw new TypeError(
        'Option "dates.zone" must be a time zone, such as "UTC" or "Europe/Lisbon"',
      );
    }
  }

  /** The day as written, and the moment, unless the zone's clocks skipped it or showed it twice. */
  read(text: string): { readonly day: string; readonly moment: Date | undefined } | undefined {
    const fields = this.#pattern.exec(text.trim())?.groups;
    if (fields === undefined) return undefined;
    const [month, date, hour, minute, second] = ["month", "day", "hour", "minute", "second"]
      .map((name) => (fields[name] ?? "").padStart(2, "0"));
    const day = `${fields.year}-${month}-${date}`;
    const clockTime = dateOf(`${day}T${hour}:${minute}:${second}Z`)?.getTime();
    if (clockTime === undefined) return undefined;
    const offsets = new Set([this.#offsetAt(clockTime - DAY), this.#offsetAt(clockTime + DAY)]);
    const possible = [...offsets].filter((offset) => this.#offsetAt(clockTime - offset) === offset);
    return { day, moment: possible.length === 1 ? new Date(clockTime - possible[0]) : undefined };
  }

  #offsetAt(time: number): number {
    const [, sign, hours = 0, minutes = 0] =
      /GMT(?:([+−-])(\d+):(\d+))?/.exec(this.#clock.format(time)) ?? [];
    return (sign === "+" ? 1 : -1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
  }
}
