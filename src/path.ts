import { quoteExcerpt } from "./text/display.ts";

/**
 * The keys and indexes that lead from the root to a value.
 *
 * @example
 * ```ts
 * import type { Path } from "jsonmend";
 *
 * const firstId: Path = ["items", 0, "id"];
 * ```
 */
export type Path = readonly (string | number)[];

const PLAIN_KEY = /^[A-Za-z_$][\w$]{0,29}$/;
const SHOWN_SEGMENTS = 12;

/** Writes a path for a message, as in `$.items[0]["odd.key"]`. A very long one is cut short. */
export function formatPath(path: Path): string {
  const segments = path.slice(0, SHOWN_SEGMENTS).map((segment) => {
    if (typeof segment === "number") return `[${segment}]`;
    return PLAIN_KEY.test(segment) ? `.${segment}` : `[${quoteExcerpt(segment)}]`;
  });
  return `$${segments.join("")}${path.length > SHOWN_SEGMENTS ? "…" : ""}`;
}
