// What must hold for any text at all. Each oracle throws if it does not.
import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import {
  diagnose,
  extractAll,
  format,
  isValid,
  JsonError,
  minify,
  type ParseOptions,
  repair as repairText,
  type Result,
  safeParse,
  select,
} from "jsonmend";
import type { Pool } from "jsonmend/pool";
import {
  createEventParser,
  createPartialParser,
  FormatStream,
  parsePartial,
  parseStream,
  RepairStream,
  type StreamOptions,
} from "jsonmend/stream";
import * as strict from "jsonmend/strict";
import JSON5 from "json5";
import type { Random } from "../../bench/support/random.ts";
import { startKernel, withoutWebAssembly } from "../support/kernel.ts";
import { replay } from "../support/results.ts";
import { collect } from "../support/streams.ts";
import { amongValid, chunked, validRoots } from "./inputs.ts";
import { SCHEMAS, someMaxBytes, someOptions } from "./options.ts";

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

/** Some versions of V8 misread a key with an escape, so another parser builds such values. */
function parsed(json: string) {
  const value = JSON.parse(json);
  return json.length < 10_000 && /\\.[^"]*"\s*:/.test(json) ? JSON5.parse(json) : value;
}

function nativeValue(text: string) {
  try {
    return { value: parsed(text) };
  } catch {
    return undefined;
  }
}

async function settled(work: () => Promise<unknown>) {
  try {
    return { value: await work() };
  } catch (error) {
    return { error: refusal(error) };
  }
}

function outcomeOf(result: Result<unknown>) {
  return result.ok ? { value: result.value } : { error: refusal(result.error) };
}

async function piped(chunks: string[], stream: TransformStream): Promise<string> {
  return (await collect(ReadableStream.from(chunks).pipeThrough(stream))).join("");
}

/** Asserts that a value is within the limits, and has no prototype but the usual. */
function assertWithin(root: unknown, options: ParseOptions): void {
  const { maxDepth = 512, maxItems = Infinity, maxKeys = Infinity } = options;
  const pending: [unknown, number][] = [[root, 1]];
  for (const [value, depth] of pending) {
    // A big integer may have become a string.
    if (typeof value === "string" && options.bigIntegers !== "string") {
      assert.ok(value.length <= (options.maxStringLength ?? Infinity), "a string is too long");
    }
    if (typeof value !== "object" || value === null) continue;
    const isArray = Array.isArray(value);
    const keys = Object.keys(value);
    assert.equal(Object.getPrototypeOf(value), isArray ? Array.prototype : Object.prototype);
    assert.ok(depth <= maxDepth && keys.length <= (isArray ? maxItems : maxKeys), "past a limit");
    assert.ok(options.unsafeKeys === "keep" || !keys.includes("__proto__"), "an unsafe key");
    for (const member of Object.values(value)) pending.push([member, depth + 1]);
  }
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

  "the strict entry agrees with the main one"(text, random) {
    const options = {
      ...someOptions(random),
      ...someMaxBytes(random),
      repair: false,
      extract: false,
    } as strict.StrictOptions;
    const bytes = new TextEncoder().encode(text);
    const input = random.chance(0.8) ? text : bytes.subarray(0, bytes.length - random.int(0, 1));
    const withPlace = (result: Result<unknown>) =>
      result.ok ? result : { ...result, error: { ...result.error, message: result.error.message } };
    assert.deepEqual(
      withPlace(strict.safeParse(input, options)),
      withPlace(safeParse(input, options)),
    );
    assert.equal(strict.isValid(input), isValid(input));
  },

  "repaired text parses, replays and stays"(text, random) {
    const { repair, truncated, extract } = someOptions(random);
    const result = diagnose(text, { repair, truncated, extract });
    if (!result.ok) return;
    const value = parsed(result.value);
    assert.equal(replay(text, result.repairs), result.value);
    const sorted = attempt(() => format(result.value, { sortKeys: random.chance(0.5) }));
    // Layout refuses only what is very long and very deep.
    if (sorted.error) return assert.ok(text.length > 1 << 15, sorted.error.message);
    assert.deepEqual(parsed(sorted.value as string), value);
    assert.equal(minify(format(result.value)), minify(result.value));
  },

  "valid JSON is never changed"(text, random) {
    const { repair, truncated, extract, multiple } = someOptions(random);
    const json = nativeValue(text) ? text : diagnose(text).ok ? repairText(text) : "0";
    if (!diagnose(json, { repair: false }).ok) return;
    const options = { repair, truncated, multiple, unsafeKeys: "keep" } as const;
    const value = parsed(json);
    const pattern = extract instanceof RegExp ? /^/ : extract;
    const expected = { ok: true, value: json, repairs: [], truncated: false };
    assert.deepEqual(diagnose(json, { ...options, extract: pattern }), expected);
    assert.deepEqual(select(json, "$", { ...options, extract: pattern }), [value]);
    assert.deepEqual(extractAll(json, options).map((candidate) => candidate.value), [value]);
    assert.deepEqual(valueFromEvents(chunked(json, random), options), value);
  },

  async "valid roots stay whole"(_, random) {
    const { text, values } = validRoots(random);
    const { truncated } = someOptions(random);
    assert.deepEqual(outcomeOf(safeParse(text, { repair: true, truncated })), { value: values });
    const repair = random.pick([true, false, "safe"] as const);
    const flatten = random.chance(0.5);
    const path = random.pick(["$", "a"]);
    const matches = path === "$"
      ? values
      : values.flatMap((value) => "a" in Object(value) ? [Object(value).a] : []);
    assert.deepEqual(
      await collect(parseStream(chunked(text, random), { repair, truncated, flatten, path })),
      flatten ? matches.flat() : matches,
    );
  },

  async "a valid root past a limit is one bad record"(_, random) {
    const { text, values } = validRoots(random, "\n");
    const limit = random.pick([{ maxDepth: 1 }, { maxDepth: 2 }, { maxBytes: 12 }]);
    const options = { ...limit, repair: random.chance(0.5), onError() {} };
    const events = await recordsOf(parseStream, chunked(text, random), options);
    assert.deepEqual(
      events.map((event, index) => Array.isArray(event) ? { record: values[index] } : event),
      values.map((record) => ({ record })),
    );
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
    const options = { multiple: "lines", ...someOptions(random) } as const;
    const whole = diagnose(text, options);
    const repairs: unknown[] = [];
    const stream = new RepairStream({ ...options, onRepair: (repair) => repairs.push(repair) });
    assert.deepEqual(await settled(() => piped(chunked(text, random), stream)), outcomeOf(whole));
    if (whole.ok) assert.deepEqual(repairs, whole.repairs);
  },

  async "FormatStream agrees with format"(text, random) {
    const layout = {
      indent: random.pick([0, 2]),
      sortKeys: random.chance(0.3),
      ascii: random.chance(0.2),
    };
    const options = { multiple: "lines", ...someOptions(random), ...layout } as const;
    const whole = attempt(() => format(text, options));
    // In a stream, the layout's own refusal may come before a later fault.
    if (whole.error && text.length > 1 << 15) return;
    assert.deepEqual(
      await settled(() => piped(chunked(text, random), new FormatStream(options))),
      whole,
    );
  },

  async "a stream of text is bounded alike in any chunks"(text, random) {
    const options = { ...someOptions(random), ...someMaxBytes(random) };
    if (options.maxBytes === undefined) return;
    assert.deepEqual(
      await settled(() => piped(chunked(text, random), new RepairStream(options))),
      await settled(() => piped([text], new RepairStream(options))),
    );
  },

  async "parsePartial ends as parse does"(text, random) {
    const options = { ...someOptions(random), ...someMaxBytes(random), live: random.chance(0.3) };
    const last = (chunks: string[]) =>
      settled(async () => (await collect(parsePartial(chunks, options))).at(-1));
    const { live: _, ...parseOptions } = options;
    const expected = outcomeOf(safeParse(text, parseOptions));
    // A stream may meet a fault before it knows that the input is too large.
    const isTooLarge = expected.error?.code === "TOO_LARGE";
    assert.deepEqual(await last(chunked(text, random)), isTooLarge ? await last([text]) : expected);
  },

  "select agrees with parse"(text, random) {
    const options = someOptions(random);
    const expected = outcomeOf(safeParse(text, options));
    const actual = attempt(() => select(text, "$", options)[0]);
    assert.deepEqual(actual.error?.code ?? actual, expected.error?.code ?? expected);
  },

  "the partial parser ends as safeParse does"(text, random) {
    const options = someOptions(random);
    const parser = createPartialParser(options);
    const chunks = chunked(text, random);
    const kept = chunks.map((chunk) => {
      parser.push(chunk);
      const snapshot = random.chance(20 / chunks.length) ? parser.snapshot() : undefined;
      return [snapshot, structuredClone(snapshot)];
    });
    assert.deepEqual(comparable(parser.end()), comparable(safeParse(text, options)));
    for (const [snapshot, copy] of kept) assert.deepEqual(snapshot, copy);
  },

  "events build the value"(text, random) {
    const drawn = someOptions(random);
    const options = { ...drawn, multiple: drawn.multiple === "array" ? "array" : "error" } as const;
    const expected = outcomeOf(safeParse(text, options));
    const actual = attempt(() => valueFromEvents(chunked(text, random), options));
    // Events gather no values, but they refuse alike.
    if (options.duplicateKeys === "array") assert.deepEqual(actual.error, expected.error);
    else assert.deepEqual(actual, expected);
  },

  async "records do not depend on chunks or threads"(text, random, pool) {
    const options = {
      ...someOptions(random),
      ...someMaxBytes(random),
      path: random.pick(["$", "$", "$", "*", "a", "a.*", "*.*"]),
      flatten: random.chance(0.2),
      onError: random.chance(0.7) ? () => {} : undefined,
    };
    const whole = await recordsOf(parseStream, [text], options);
    assert.deepEqual(await recordsOf(parseStream, chunked(text, random), options), whole);
    if (random.chance(0.1)) {
      assert.deepEqual(await recordsOf(pool.parseStream, [text], options), whole);
    }
  },

  async "a schema guides every route alike, and changes no valid JSON"(text, random, pool) {
    const { repair, truncated, extract } = someOptions(random);
    const options = { repair, truncated, extract, schema: random.pick(SCHEMAS) };
    const result = diagnose(text, options);
    const edits = result.repairs.filter(({ kind }) => kind !== "coercion");
    if (result.ok) assert.equal(replay(text, edits), result.value);
    const streamed = { ...options, path: random.pick(["$", "*", "a"]), onError: () => {} };
    const whole = await recordsOf(parseStream, [text], streamed);
    assert.deepEqual(await recordsOf(parseStream, chunked(text, random), streamed), whole);
    if (random.chance(0.1)) {
      assert.deepEqual(
        comparable(await pool.safeParse(text, options)),
        comparable(safeParse(text, options)),
      );
    }
    const valid = diagnose(text);
    if (!valid.ok) return;
    const guided = { repair: true, schema: SCHEMAS[1], unsafeKeys: "keep" } as const;
    const again = diagnose(`/**/${valid.value}`, guided);
    if (again.ok) assert.equal(again.value, valid.value);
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

  async "the kernel changes no result"(text, random, pool) {
    if (!random.chance(0.15)) return;
    startKernel();
    const long = amongValid(text, random);
    const input = random.chance(0.5) ? long : new TextEncoder().encode(long);
    if (typeof input !== "string" && random.chance(0.1)) {
      input[random.int(0, input.length - 1)] = random.int(0x80, 0xff);
    }
    const options = random.chance(0.5) ? someOptions(random) : { repair: random.chance(0.5) };
    const layout = { ...options, indent: random.pick([0, 0, 2, "\t"]) };
    const path = random.pick(["*", "a", "a.*", "a.*.a", "*.a", "*.*", "b.7", "*.a.é"]);
    const streamed = { ...options, ...someMaxBytes(random), path, onError: () => {} };
    const chunks = random.chance(0.5) ? [long] : chunked(long, random);
    const routes = async () => ({
      isValid: isValid(input),
      parse: comparable(safeParse(input, options)),
      diagnose: comparable(diagnose(input, options)),
      format: attempt(() => format(input, layout)),
      select: attempt(() => select(input, path, options)),
      records: await recordsOf(parseStream, chunks, streamed),
      stream: await settled(() => piped(chunks, new RepairStream(options))),
    });
    const expected = await withoutWebAssembly(routes);
    for (const [route, result] of Object.entries(await routes())) {
      assert.ok(isDeepStrictEqual(result, Reflect.get(expected, route)), `${route} differs`);
    }
    const pooled = comparable(await pool.safeParse(input, options));
    assert.ok(isDeepStrictEqual(pooled, expected.parse), "the pool differs");
  },

  "values are within the limits, and no prototype changes"(text, random) {
    const options = someOptions(random);
    const result = safeParse(text, options);
    if (result.ok) assertWithin(result.value, options);
    assert.deepEqual([...Object.keys(Object.prototype), ...Object.keys(Array.prototype)], []);
  },
};
