import { JsonError } from "../errors.ts";
import { Report, type Result } from "../result.ts";
import { escapeAsAsked } from "./escape.ts";
import { type StringifyOptions, WRITE_DEFAULTS, writeSettings } from "./options.ts";
import { Writer, type WriterSettings } from "./writer.ts";

export function write(value: unknown, settings: WriterSettings): string {
  return escapeAsAsked(writeNatively(value, settings) ?? writeByHand(value, settings), settings);
}

/** Where `JSON.stringify` does not fail, it does what these settings ask for. */
function writeNatively(value: unknown, settings: WriterSettings): string | undefined {
  const { sortKeys, nonFinite, unsupported, dates, replacer, indent, depth } = settings;
  if (sortKeys || nonFinite !== "null" || unsupported !== "omit" || dates !== "iso" || depth) {
    return undefined;
  }
  // A replacer may keep state, so it must not see a value twice.
  if (typeof replacer === "function") return undefined;
  try {
    return indent || replacer
      ? JSON.stringify(value, replacer as string[], indent)
      : JSON.stringify(value);
  } catch {
    return undefined;
  }
}

function writeByHand(value: unknown, settings: WriterSettings): string {
  const writer = new Writer(value, settings);
  try {
    writer.writeUpTo(Infinity);
  } catch (cause) {
    // The writer does not recurse, so this can only be the engine's limit on a string.
    if (!(cause instanceof RangeError)) throw cause;
    throw new JsonError("UNSERIALIZABLE", "The text is too long for one string", { cause });
  }
  return writer.text;
}

/**
 * `JSON.stringify` that also writes big integers, circular values and any depth.
 *
 * @example
 * ```ts
 * import { stringify } from "jsonmend";
 *
 * stringify({ id: 2n ** 64n, at: new Date(0) }, { sortKeys: true });
 * // '{"at":"1970-01-01T00:00:00.000Z","id":18446744073709551616}'
 * ```
 *
 * @throws {JsonError} `UNSERIALIZABLE`, with the path, for a value that the options refuse.
 */
export function stringify(value: unknown, options?: StringifyOptions): string {
  return write(value, writeSettings(options));
}

/**
 * Like {@linkcode stringify}, but returns the error.
 *
 * @example
 * ```ts
 * import { safeStringify } from "jsonmend";
 *
 * const result = safeStringify({ mean: NaN }, { nonFinite: "error" });
 * if (!result.ok) console.log(result.error.path); // ["mean"]
 * ```
 */
export function safeStringify(value: unknown, options?: StringifyOptions): Result<string> {
  return Report.of(() => stringify(value, options));
}

/**
 * The one text of a value that RFC 8785 defines, for hashes and signatures.
 *
 * @example
 * ```ts
 * import { canonicalize } from "jsonmend";
 *
 * canonicalize({ b: 1.0, a: [1e30] }); // '{"a":[1e+30],"b":1}'
 * ```
 *
 * @throws {JsonError} `UNSERIALIZABLE` for `NaN`, infinities, bigints, cycles and lone surrogates.
 */
export function canonicalize(value: unknown): string {
  const refusals = { circular: "error", nonFinite: "error", bigint: "error" } as const;
  return writeByHand(value, { ...WRITE_DEFAULTS, ...refusals, sortKeys: true, isCanonical: true });
}
