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

/**
 * A way to values: `"items[0].id"`, `"items.*.id"`, `'$["odd.key"]'`, or the segments themselves.
 * `*`, `[*]` and `[]` stand for any child.
 *
 * @example
 * ```ts
 * import { type PathPattern, select } from "jsonmend";
 *
 * const ids: PathPattern = ["items", "*", "id"];
 * select('{"items": [{"id": 1}, {"id": 2}]}', ids); // [1, 2]
 * ```
 */
export type PathPattern = string | Path;

export const ANY_CHILD: unique symbol = Symbol("any child");

/** One step of a pattern. An index is kept as text, as `items.0` may name a key or an item. */
export type Step = string | typeof ANY_CHILD;

const STEP = /(?:^|\.)([^.[\]]+)|\.?\[(?:(\d+)|\*?|("(?:[^"\\]|\\.)*")|'([^']*)')\]/y;

/** The one path grammar. A pattern that does not follow it is a `TypeError`. */
export function parsePattern(pattern: PathPattern): Step[] {
  if (Array.isArray(pattern) && pattern.every(isSegment)) {
    return pattern.map((segment) => segment === "*" ? ANY_CHILD : String(segment));
  }
  if (typeof pattern !== "string") {
    throw new TypeError("A path must be a string or an array of keys and indexes");
  }
  const steps: Step[] = [];
  STEP.lastIndex = /^\$(?:$|[.[])/.test(pattern) ? 1 : 0;
  while (STEP.lastIndex < pattern.length) {
    const [match, name, index, quoted, singleQuoted] = STEP.exec(pattern) ?? [];
    if (match === undefined) throw new TypeError(`${quoteExcerpt(pattern)} is not a path`);
    if (quoted !== undefined) steps.push(unquote(quoted));
    else steps.push(name === "*" ? ANY_CHILD : name ?? index ?? singleQuoted ?? ANY_CHILD);
  }
  return steps;
}

function isSegment(segment: unknown): boolean {
  return typeof segment === "string" || (Number.isInteger(segment) && (segment as number) >= 0);
}

function unquote(key: string): string {
  try {
    return JSON.parse(key);
  } catch {
    throw new TypeError(`The key ${quoteExcerpt(key)} in a path has a bad escape`);
  }
}
