// What must hold for any text at all. Each oracle throws if it does not.
import assert from "node:assert/strict";
import {
  diagnose,
  extractAll,
  format,
  JsonError,
  minify,
  type ParseOptions,
  type Result,
  safeParse,
  select,
} from "jsonmend";
import type { Pool } from "jsonmend/pool";
import {
  createEventParser,
  createPartialParser,
  parseStream,
  RepairStream,
  type StreamOptions,
} from "jsonmend/stream";
import type { Random } from "../../bench/support/random.ts";
import { replay } from "../support/results.ts";
import { chunked } from "./inputs.ts";

type Oracle = (text: string, random: Random, pool: Pool) => void | Promise<void>;

function refusal(error: unknown) {
  if (!(error instanceof JsonError)) throw error;
  return { code: error.code, message: error.message, offset: error.offset, path: error.path };
}

function comparable(result: Result<unknown>) {
  return result.ok ? result : { ...result, error: refusal(result.error) };
}

function attempt(work: () => unknown) {
  try {
    return { value: work() };
  } catch (error) {
    return { error: refusal(error) };
  }
}

function nativeValue(text: string) {
  try {
    return { value: JSON.parse(text) };
  } catch {
    return undefined;
  }
}

function someOptions(random: Random): ParseOptions {
  return {
    repair: random.pick([true, true, true, false, "safe"] as const),
    truncated: random.pick(["keep", "keep", "drop", "error"] as const),
    extract: random.chance(0.25),
    unsafeKeys: random.pick(["error", "remove", "keep"] as const),
    duplicateKeys: random.pick(["last", "last", "first", "array", "error"] as const),
    bigIntegers: random.pick(["number", "number", "bigint"] as const),
    maxDepth: random.chance(0.1) ? 2 : 512,
  };
}

async function recordsOf(read: typeof parseStream, chunks: string[], options: StreamOptions) {
  const events: unknown[] = [];
  const onError = options.onError &&
    ((error: JsonError, raw: string) => events.push([refusal(error), raw]));
  try {
    for await (const record of read(chunks, { ...options, onError })) events.push({ record });
  } catch (error) {
    events.push(refusal(error));
  }
  return events;
}

function valueFromEvents(chunks: string[], options: ParseOptions): unknown {
  const top = { root: undefined };
  const set = (value: unknown, path: readonly (string | number)[]) => {
    const keys = ["root", ...path];
    const key = keys.pop()!;
    const holder = keys.reduce((holder, key) => Reflect.get(holder, key), top);
    Object.defineProperty(holder, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
  };
  const parser = createEventParser({
    onValue: set,
    onObjectStart: (path) => set({}, path),
    onArrayStart: (path) => set([], path),
  }, options);
  for (const chunk of chunks) parser.write(chunk);
  parser.end();
  return top.root;
}

export const ORACLES: Record<string, Oracle> = {
  "strict parsing agrees with JSON.parse"(text) {
    const native = nativeValue(text);
    const result = safeParse(text, { unsafeKeys: "keep" });
    assert.deepEqual(result.ok ? { value: result.value } : undefined, native);
    // `select` has no native path, so this is the scanner's own verdict.
    assert.deepEqual(
      attempt(() => select(text, "$", { unsafeKeys: "keep" })).value,
      native && [native.value],
    );
  },

  "repaired text parses, replays and stays"(text, random) {
    const { repair, truncated, extract } = someOptions(random);
    const result = diagnose(text, { repair, truncated, extract });
    if (nativeValue(text)) {
      assert.deepEqual(result, { ok: true, value: text, repairs: [], truncated: false });
    }
    if (!result.ok) return;
    const value = JSON.parse(result.value);
    assert.equal(replay(text, result.repairs), result.value);
    assert.deepEqual(JSON.parse(format(result.value, { sortKeys: random.chance(0.5) })), value);
    assert.equal(minify(format(result.value)), minify(result.value));
  },

  "candidates are in order and apart"(text) {
    let end = 0;
    for (
      const candidate of attempt(() => extractAll(text)).value as ReturnType<typeof extractAll> ??
        []
    ) {
      assert.ok(
        end <= candidate.start && candidate.start < candidate.end && candidate.score >= 0 &&
          candidate.score <= 1,
      );
      end = candidate.end;
    }
  },

  async "RepairStream agrees with repair"(text, random) {
    const { truncated } = someOptions(random);
    const options = { truncated, multiple: random.pick(["lines", "array"] as const) };
    const whole = diagnose(text, options);
    const repairs: unknown[] = [];
    const stream = new RepairStream({ ...options, onRepair: (repair) => repairs.push(repair) });
    let value = "";
    try {
      for await (const piece of ReadableStream.from(chunked(text, random)).pipeThrough(stream)) {
        value += piece;
      }
    } catch (error) {
      return assert.deepEqual(refusal(error), whole.ok ? whole : refusal(whole.error));
    }
    assert.deepEqual({ ok: true, value, repairs, truncated: whole.truncated }, whole);
  },

  "the partial parser ends as safeParse does"(text, random) {
    const options = someOptions(random);
    const parser = createPartialParser(options);
    const kept = chunked(text, random).map((chunk) => {
      parser.push(chunk);
      return [parser.snapshot(), structuredClone(parser.snapshot())];
    });
    assert.deepEqual(comparable(parser.end()), comparable(safeParse(text, options)));
    for (const [snapshot, copy] of kept) assert.deepEqual(snapshot, copy);
  },

  "events build the value"(text, random) {
    const options = {
      repair: random.chance(0.7),
      multiple: "error",
      unsafeKeys: "remove",
    } as const;
    const result = safeParse(text, options);
    assert.deepEqual(
      attempt(() => valueFromEvents(chunked(text, random), options)),
      result.ok ? { value: result.value } : { error: refusal(result.error) },
    );
  },

  async "records do not depend on chunks or threads"(text, random, pool) {
    const { repair, extract, unsafeKeys } = someOptions(random);
    const path = random.pick(["$", "$", "$", "*", "a", "a.*", "*.*"]);
    const options = {
      repair,
      extract,
      unsafeKeys,
      path,
      flatten: random.chance(0.2),
      onError: random.chance(0.7) ? () => {} : undefined,
    };
    const whole = await recordsOf(parseStream, [text], options);
    assert.deepEqual(await recordsOf(parseStream, chunked(text, random), options), whole);
    if (random.chance(0.1)) {
      assert.deepEqual(await recordsOf(pool.parseStream, [text], options), whole);
    }
  },

  async "the pool agrees with the inline call"(text, random, pool) {
    if (!random.chance(0.1)) return;
    const options = someOptions(random);
    assert.deepEqual(
      comparable(await pool.safeParse(text, options)),
      comparable(safeParse(text, options)),
    );
    const layout = { repair: options.repair, sortKeys: random.chance(0.5) };
    for (const [inline, pooled] of [[format, pool.format], [minify, pool.minify]] as const) {
      const result = await pooled(text, layout).then(
        (value) => ({ value }),
        (error) => ({ error: refusal(error) }),
      );
      assert.deepEqual(result, attempt(() => inline(text, layout)));
    }
  },

  "no prototype changes"(text, random) {
    const result = safeParse(text, someOptions(random));
    const pending = [result.ok ? result.value : undefined];
    for (const value of pending) {
      if (typeof value !== "object" || value === null) continue;
      assert.equal(
        Object.getPrototypeOf(value),
        Array.isArray(value) ? Array.prototype : Object.prototype,
      );
      pending.push(...Object.values(value));
    }
    assert.deepEqual([...Object.keys(Object.prototype), ...Object.keys(Array.prototype)], []);
  },
};
