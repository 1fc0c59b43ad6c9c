import { readUnrefusedText } from "../../calls/document.ts";
import { needsWholeText } from "../../calls/document.ts";
import type { ParseOptions } from "../../calls/options.ts";
import { dateOf } from "../../calls/revive.ts";
import { DEFAULTS, PARSE_CHECKS, resolve, type Settings } from "../../calls/settings.ts";
import type { ValueHandler } from "../../guard/builder.ts";
import { aFunction, satisfies, withOptions } from "../../option_checks.ts";
import type { Path } from "../../path.ts";
import type { Input } from "../../text/input.ts";
import { ChunkDecoder } from "../chunk_decoder.ts";
import { DocumentMachine } from "../document_machine.ts";
import type { Machine } from "../pump.ts";
import { WholeText } from "../whole_text.ts";

/**
 * What to call for each token. A handler that returns `false` stops the parser.
 *
 * @example
 * ```ts
 * import { createEventParser, type EventHandlers } from "jsonmend/stream";
 *
 * const handlers: EventHandlers = { onKey: (key) => key !== "payload" };
 * createEventParser(handlers).write('{"id": 1, "payload": ');
 * ```
 */
export interface EventHandlers {
  /** An object opens at `path`. */
  onObjectStart?(path: Path): unknown;
  /** The object at `path` closes. */
  onObjectEnd?(path: Path): unknown;
  /** An array opens at `path`. */
  onArrayStart?(path: Path): unknown;
  /** The array at `path` closes. */
  onArrayEnd?(path: Path): unknown;
  /** A member starts. Its `path` ends in the key. */
  onKey?(key: string, path: Path): unknown;
  /** A whole string, number, boolean or null. Options may make it a `bigint` or a `Date`. */
  onValue?(value: string | number | boolean | null | bigint | Date, path: Path): unknown;
}

/**
 * Takes a document in chunks. Both methods throw a `JsonError` at the first fault.
 *
 * @example
 * ```ts
 * import { createEventParser, type EventParser } from "jsonmend/stream";
 *
 * const parser: EventParser = createEventParser({});
 * parser.write("[]");
 * parser.end();
 * ```
 */
export interface EventParser {
  /** Reads a chunk of text or bytes. */
  write(chunk: Input): void;
  /** Says that no more will come. */
  end(): void;
}

const HANDLER_CHECKS = Object.fromEntries(
  ["onObjectStart", "onObjectEnd", "onArrayStart", "onArrayEnd", "onKey", "onValue"]
    .map((name) => [name, aFunction]),
);
const needsValue = satisfies("left out, as events build no value", () => false);
const CHECKS = { ...PARSE_CHECKS, schema: needsValue, reviver: needsValue, fallback: needsValue };
const STOP = Symbol("stop");

/**
 * Reports each token of a document with its path, and builds nothing.
 *
 * @example
 * ```ts
 * import { createEventParser } from "jsonmend/stream";
 *
 * const parser = createEventParser({ onValue: (value, path) => console.log(path, value) });
 * parser.write('{"sizes": [1, ');
 * parser.write("2]}");
 * parser.end();
 * ```
 */
export function createEventParser(
  handlers: EventHandlers,
  options?: Omit<ParseOptions, "schema" | "reviver" | "fallback">,
): EventParser {
  if (Object.getPrototypeOf(handlers) === Object.prototype) {
    withOptions({}, handlers, HANDLER_CHECKS);
  }
  const resolved = resolve(options, DEFAULTS, CHECKS);
  // Wrapping roots in an array would hold back every event of the first.
  const multiple = options?.multiple ?? (resolved.tolerant ? "lines" : "error");
  const settings: Settings = { ...resolved, multiple };
  const decoder = new ChunkDecoder(settings.encoding);
  const machine = eventMachine(handlers, settings, decoder);
  let outcome: { error: unknown } | typeof STOP | undefined;

  function run(work: () => void): void {
    if (outcome === STOP) return;
    if (outcome !== undefined) throw outcome.error;
    try {
      work();
    } catch (error) {
      outcome = error === STOP ? STOP : { error };
      if (outcome !== STOP) throw error;
    }
  }
  return {
    write: (chunk) => run(() => machine.write(decoder.decode(chunk))),
    end: () =>
      run(() => {
        machine.write(decoder.end());
        machine.end();
        outcome = STOP;
      }),
  };
}

function eventMachine(handlers: EventHandlers, settings: Settings, decoder: ChunkDecoder): Machine {
  const path = (): Path => [...machine.guard!.path];
  const heed = (answer: unknown): void => {
    if (answer === false) throw STOP;
  };
  const values: ValueHandler = {
    open: (isArray) =>
      heed(isArray ? handlers.onArrayStart?.(path()) : handlers.onObjectStart?.(path())),
    close: (isArray) =>
      heed(isArray ? handlers.onArrayEnd?.(path()) : handlers.onObjectEnd?.(path())),
    key: (name) => heed(handlers.onKey?.(name, path())),
    value(value): void {
      const date = settings.dates && typeof value === "string" ? dateOf(value) : undefined;
      heed(handlers.onValue?.(date ?? value as string, path()));
    },
  };
  const machine = new DocumentMachine(settings, decoder, { values, repair: settings.onRepair });
  return needsWholeText(settings)
    ? new WholeText(settings, decoder).before(machine, readUnrefusedText)
    : machine;
}
