/** Carries coercion over from a value to its text, so that all else stays as it was written. */

import { JsonError } from "../errors.ts";
import { isRecord } from "../option_checks.ts";
import { applyEdits, CERTAIN, type Edit } from "../repair/edits.ts";
import { endOfValue, unescaped, Walker } from "../scan/walker.ts";
import { convert, looseName } from "../schema/conversions.ts";
import { COLON, COMMA, END, isJsonCloser, isJsonOpener, OPEN_BRACE, QUOTE } from "../text/chars.ts";
import { quoteExcerpt } from "../text/display.ts";
import { wellFormed } from "../write/layout.ts";
import { stringify } from "../write/stringify.ts";

type Members = Record<string, unknown>;

export interface TextEdit extends Edit {
  readonly inserted: string;
}

/** A container of the text that is open, with its value before and after coercion. */
interface Level {
  readonly before: Members;
  readonly after: Members;
  /** The new name of each key that was renamed. */
  readonly renames: ReadonlyMap<string, string>;
  /** The keys that the schema's defaults have added. */
  readonly added: readonly string[];
  /** How many lists have been put around it. */
  readonly wraps: number;
  /** The key or the index, as written, of the child that comes next. */
  key: string | number;
}

/** The edits that make valid JSON stand for `coerced`, which is what coercion made of its value. */
export function coercionEdits(json: string, coerced: unknown): TextEdit[] {
  return new Comparison(json).run(coerced);
}

/** Walks a text alongside its coerced value. Coercion converts, wraps, renames and adds, but never drops. */
class Comparison {
  readonly #walker: Walker;
  readonly #overridden: ReadonlySet<number>;
  readonly #open: Level[] = [];
  readonly #edits: TextEdit[] = [];

  constructor(json: string) {
    this.#walker = new Walker(json);
    this.#overridden = overriddenKeys(json);
  }

  run(coerced: unknown): TextEdit[] {
    const walker = this.#walker;
    this.#readValue(walker.next(), JSON.parse(walker.text), coerced);
    for (let lastEnd = walker.end, code; (code = walker.next()) !== END; lastEnd = walker.end) {
      const level = this.#open.at(-1)!;
      if (code === COMMA || code === COLON) continue;
      if (isJsonCloser(code)) this.#close(lastEnd);
      else if (code === QUOTE && walker.isKey) this.#readKey(level);
      else {
        const key = typeof level.key === "number" ? String(level.key++) : level.key;
        this.#readValue(code, level.before[key], level.after[level.renames.get(key) ?? key]);
      }
    }
    return this.#edits;
  }

  #readKey(level: Level): void {
    const walker = this.#walker;
    const { start, end } = walker;
    level.key = keyAt(walker);
    const name = level.renames.get(level.key);
    if (name !== undefined) this.#edit(start, end, stringify(name));
    if (!this.#overridden.has(start)) return;
    // Coercion has never seen this value. The colon comes before it.
    walker.next();
    walker.end = endOfValue(walker.text, walker.end);
  }

  #readValue(code: number, before: unknown, after: unknown): void {
    const { start, end } = this.#walker;
    let wraps = 0;
    for (; Array.isArray(after) && !standsForList(before); wraps++) after = after[0];
    this.#edit(start, start, "[".repeat(wraps));
    if (isJsonOpener(code)) return void this.#open.push(levelOf(before, after, wraps));
    if (before !== after) this.#edit(start, end, this.#converted(before, after));
    this.#edit(end, end, "]".repeat(wraps));
  }

  /** The text for a scalar that has become something else. */
  #converted(before: unknown, after: unknown): string {
    if (typeof before === "string" && typeof after === "object" && after !== null) {
      const json = wellFormed(before.trim());
      return applyEdits(json, coercionEdits(json, after));
    }
    const { token } = this.#walker;
    // Coercion saw only the nearest double.
    if (typeof before === "number" && convert(token, "number") === undefined) {
      const path = this.#open.map(({ key }) => typeof key === "number" ? key - 1 : key);
      const message = `--coerce would change the number ${quoteExcerpt(token)}`;
      throw new JsonError("UNSAFE_NUMBER", message, { path });
    }
    return stringify(after);
  }

  #close(lastEnd: number): void {
    const { before, after, added, wraps } = this.#open.pop()!;
    if (added.length > 0) {
      const members = added.map((key) => `${stringify(key)}:${stringify(after[key])}`);
      this.#edit(lastEnd, lastEnd, (Object.keys(before).length > 0 ? "," : "") + members.join(","));
    }
    this.#edit(this.#walker.end, this.#walker.end, "]".repeat(wraps));
  }

  #edit(from: number, to: number, inserted: string): void {
    if (inserted !== "") this.#edits.push({ kind: "coercion", from, to, inserted, guess: CERTAIN });
  }
}

function keyAt({ text, start, end }: Walker): string {
  return unescaped(text.slice(start + 1, end - 1));
}

/** The starts of the keys that come again in their object, and so count for nothing. */
function overriddenKeys(json: string): Set<number> {
  const overridden = new Set<number>();
  const keysByDepth: Map<string, number>[] = [];
  const walker = new Walker(json);
  for (let code = walker.next(); code !== END; code = walker.next()) {
    if (code === OPEN_BRACE) keysByDepth[walker.depth] = new Map();
    if (code !== QUOTE || !walker.isKey) continue;
    const [keys, key] = [keysByDepth[walker.depth], keyAt(walker)];
    if (keys.has(key)) overridden.add(keys.get(key)!);
    keys.set(key, walker.start);
  }
  return overridden;
}

function standsForList(value: unknown): boolean {
  return Array.isArray(value) || (typeof value === "string" && value.trimStart().startsWith("["));
}

const NO_RENAMES: ReadonlyMap<string, string> = new Map();

function levelOf(container: unknown, coerced: unknown, wraps: number): Level {
  const [before, after] = [container as Members, coerced as Members];
  if (!isRecord(container)) return { before, after, renames: NO_RENAMES, added: [], wraps, key: 0 };
  const added = new Set(Object.keys(after).filter((key) => !Object.hasOwn(before, key)));
  const renames = new Map<string, string>();
  for (const gone of Object.keys(before).filter((key) => !Object.hasOwn(after, key))) {
    // Each new key is one that the schema names, so there are few.
    const name = [...added].find((key) => looseName(key) === looseName(gone))!;
    renames.set(gone, name);
    added.delete(name);
  }
  return { before, after, renames, added: [...added], wraps, key: "" };
}
