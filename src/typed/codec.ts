import { readValue } from "../calls/document.ts";
import { fallBack, finishValue } from "../calls/finish.ts";
import { DEFAULTS, type Settings } from "../calls/settings.ts";
import { JsonError } from "../errors.ts";
import type { NoInfer } from "../no_infer.ts";
import { isRecord, satisfies, withOptions } from "../option_checks.ts";
import type { Input } from "../text/input.ts";
import { type Envelope, envelopeOfDocument, envelopeOfInput } from "./envelope.ts";
import type { TypedDocument } from "./format.ts";
import { settingsOf, type TypedParseOptions } from "./options.ts";
import { readEnvelope } from "./reader.ts";
import { unwritable } from "./refusal.ts";
import { type ClassType, type CustomType, Registry } from "./registry.ts";
import { writeDocument } from "./writer.ts";

const NO_TYPES = /* @__PURE__ */ new Registry({});

/**
 * Writes a value and its types as JSON text.
 *
 * @example
 * ```ts
 * import { stringify } from "jsonmend/typed";
 *
 * stringify({ id: 7n }); // '{"json":{"id":"7"},"meta":{"values":{"id":["bigint"]},"v":1}}'
 * ```
 *
 * @throws {JsonError} `UNSERIALIZABLE` for a function, a symbol or an instance of an unknown class.
 */
export function stringify(value: unknown): string {
  return writeText(value, NO_TYPES);
}

/**
 * Reads what {@linkcode stringify} or superjson wrote, under guard.
 *
 * @example
 * ```ts
 * import { parse } from "jsonmend/typed";
 *
 * parse('{"json":{"id":"7"},"meta":{"values":{"id":["bigint"]},"v":1}}'); // { id: 7n }
 * ```
 *
 * @throws {JsonError} For anything wrong with the input, unless there is a `fallback`.
 */
export function parse<T = unknown, F = never>(
  input: Input,
  options?: TypedParseOptions<T, F>,
): NoInfer<T | F> {
  return read(envelopeOfInput, input, options, NO_TYPES) as T | F;
}

/**
 * Like {@linkcode stringify}, but gives plain data for something else to send or store.
 *
 * @example
 * ```ts
 * import { serialize } from "jsonmend/typed";
 *
 * serialize(new Set([1])); // { json: [1], meta: { values: ["set"], v: 1 } }
 * ```
 */
export function serialize(value: unknown): TypedDocument {
  return writeData(value, NO_TYPES);
}

/**
 * Like {@linkcode parse}, for a document that is parsed already. The document is left as it is.
 *
 * @example
 * ```ts
 * import { deserialize } from "jsonmend/typed";
 *
 * deserialize({ json: [1], meta: { values: ["set"], v: 1 } }); // Set { 1 }
 * ```
 */
export function deserialize<T = unknown, F = never>(
  document: unknown,
  options?: TypedParseOptions<T, F>,
): NoInfer<T | F> {
  return read(envelopeOfDocument, document, options, NO_TYPES) as T | F;
}

/**
 * The options of {@linkcode createCodec}.
 *
 * @example
 * ```ts
 * import { type CodecOptions, createCodec } from "jsonmend/typed";
 *
 * class Point {}
 * const options: CodecOptions = { types: { Point } };
 * createCodec(options);
 * ```
 */
export interface CodecOptions {
  /** Your own types, by the names that documents store. */
  readonly types?: Readonly<Record<string, ClassType | CustomType>>;
}

/**
 * The four functions of this module, knowing some more types. They need no `this`.
 *
 * @example
 * ```ts
 * import { type Codec, createCodec } from "jsonmend/typed";
 *
 * const { parse, stringify }: Codec = createCodec({ types: {} });
 * parse(stringify(1n)); // 1n
 * ```
 */
export interface Codec {
  /** See {@linkcode stringify}. */
  readonly stringify: typeof stringify;
  /** See {@linkcode parse}. */
  readonly parse: typeof parse;
  /** See {@linkcode serialize}. */
  readonly serialize: typeof serialize;
  /** See {@linkcode deserialize}. */
  readonly deserialize: typeof deserialize;
}

/**
 * Makes a codec that also writes and reads your own types. No other codec is affected.
 *
 * @example
 * ```ts
 * import { createCodec } from "jsonmend/typed";
 *
 * class Point {
 *   x = 1;
 * }
 * const codec = createCodec({ types: { Point } });
 * codec.parse(codec.stringify(new Point())); // Point { x: 1 }
 * ```
 */
export function createCodec(options?: CodecOptions): Codec {
  const checks = { types: satisfies("an object of types by name", isRecord) };
  const registry = new Registry(withOptions({ types: {} }, options, checks).types);
  return {
    stringify: (value) => writeText(value, registry),
    parse: (input, options) => read(envelopeOfInput, input, options, registry) as never,
    serialize: (value) => writeData(value, registry),
    deserialize: (document, options) =>
      read(envelopeOfDocument, document, options, registry) as never,
  };
}

/** Read with `readValue`, as some engines' own `JSON.parse` misreads escaped keys. */
const OWN_TEXT: Settings = { ...DEFAULTS, unsafeKeys: "keep", maxDepth: Infinity };

function writeData(value: unknown, registry: Registry): TypedDocument {
  const { json, meta } = writeDocument(value, registry);
  return meta === undefined
    ? { json }
    : { json, meta: readValue(meta, OWN_TEXT) as TypedDocument["meta"] };
}

function writeText(value: unknown, registry: Registry): string {
  const { json, meta } = writeDocument(value, registry);
  try {
    return `{"json":${JSON.stringify(json)}${meta === undefined ? "" : `,"meta":${meta}`}}`;
  } catch (thrown) {
    // The text is longer than a string can be.
    throw unwritable(thrown, []);
  }
}

function read(
  open: (source: unknown, settings: Settings) => Envelope,
  source: unknown,
  options: object | undefined,
  registry: Registry,
): unknown {
  const settings = settingsOf(options);
  try {
    const envelope = open(source, settings);
    return validate(readEnvelope(envelope, registry, settings), envelope, settings);
  } catch (error) {
    return fallBack(error, settings);
  }
}

function validate(value: unknown, { equalities }: Envelope, settings: Settings): unknown {
  try {
    return finishValue(value, settings);
  } catch (cause) {
    // A recursive schema follows a cycle until the stack is full.
    if (equalities === undefined || !(cause instanceof RangeError)) throw cause;
    const reason = "The references lead deeper than the schema can follow";
    throw new JsonError("TOO_DEEP", reason, { path: [], cause });
  }
}
