import type { ParseOptions } from "../calls/options.ts";
import { PARSE_CHECKS } from "../calls/settings.ts";
import { isStandardSchema, type StandardSchema } from "../calls/standard_schema.ts";
import { aBoolean, aCount, anAmount, type Checks, satisfies } from "../option_checks.ts";
import { aSignal, STREAM_CHECKS, type StreamSettings } from "../stream/options.ts";
import type { PortableSettings } from "./protocol.ts";

/**
 * The options of {@linkcode createPool}.
 *
 * @example
 * ```ts
 * import { createPool, type PoolOptions } from "jsonmend/pool";
 *
 * const options: PoolOptions = { size: 2, maxQueue: 100 };
 * await createPool(options).close();
 * ```
 */
export interface PoolOptions {
  /** The most workers. With 0, everything runs inline. Default: the number of cores, at most 8. */
  readonly size?: number;
  /** Input of fewer bytes runs inline. Default: 64 KiB. */
  readonly threshold?: number;
  /** The most tasks that may wait. One more is refused with `QUEUE_FULL`. Default: no limit. */
  readonly maxQueue?: number;
  /** How long an idle worker is kept, in milliseconds. Default: 30,000. In Deno, at most 500. */
  readonly idleTimeout?: number;
  /** Where a bundled app has put its build of `jsonmend/worker`. */
  readonly workerUrl?: string | URL;
  /** The URL of a module whose exports the workers load, to be used as `schema: "exportName"`. */
  readonly schemas?: string | URL;
}

/**
 * What a call on a pool takes beyond the options of the same call inline.
 *
 * @example
 * ```ts
 * import { createPool, type TaskOptions } from "jsonmend/pool";
 *
 * const options: TaskOptions = { timeout: 5000 };
 * await createPool().parse("[]", options);
 * ```
 */
export interface TaskOptions {
  /** Ends the task with `ABORTED`, whether it is waiting or running. */
  readonly signal?: AbortSignal;
  /** Ends the task with `TIMEOUT` once a worker has spent this many milliseconds on it. */
  readonly timeout?: number;
  /** Hands the input's buffer to the worker without a copy, which leaves the caller's empty. */
  readonly transfer?: boolean;
}

/**
 * The options of a pool's `parse`, `safeParse` and `select`.
 *
 * @example
 * ```ts
 * import { createPool, type PoolParseOptions } from "jsonmend/pool";
 *
 * const options: PoolParseOptions = { repair: true, timeout: 5000 };
 * await createPool().parse("[1,]", options);
 * ```
 */
export interface PoolParseOptions<T = unknown, F = never>
  extends Omit<ParseOptions<T, F>, "schema">, TaskOptions {
  /** A schema, which runs on the caller's thread, or the name of one that the workers have. */
  readonly schema?: StandardSchema<T> | string;
}

/** Settings as a caller of the pool gave them. */
export type CallSettings = Omit<StreamSettings, "schema"> & TaskOptions & {
  schema: StandardSchema | string | undefined;
};

const aUrl = satisfies("a URL", (url) => typeof url === "string" || url instanceof URL);

export const POOL_CHECKS: Checks = {
  size: satisfies(
    "a whole number that is not negative",
    (size) => Number.isInteger(size) && (size as number) >= 0,
  ),
  threshold: anAmount,
  maxQueue: aCount,
  idleTimeout: anAmount,
  workerUrl: aUrl,
  schemas: aUrl,
};

const TASK_CHECKS: Checks = { signal: aSignal, timeout: anAmount, transfer: aBoolean };

const schema = satisfies(
  "a Standard Schema or the name of one",
  (value) => typeof value === "string" || isStandardSchema(value),
);

export const CALL_CHECKS: Checks = { ...PARSE_CHECKS, ...TASK_CHECKS, schema };
export const POOL_STREAM_CHECKS: Checks = { ...STREAM_CHECKS, timeout: anAmount, schema };

/** Whether the work needs a function of the caller's before its last step, and so cannot travel. */
export function isBoundToCaller({ rules, extract, reviver, schema }: CallSettings): boolean {
  if (rules.length > 0 || typeof extract === "function") return true;
  // A reviver comes before the schema, and a schema helps to choose what is extracted.
  return typeof schema === "string"
    ? reviver !== undefined
    : schema !== undefined && extract !== false;
}

/** The part of the settings that a worker sees. */
export function portable(settings: CallSettings): PortableSettings {
  const { schema, dates } = settings;
  const schemaName = typeof schema === "string" ? schema : undefined;
  const functions = {
    schema: undefined,
    outline: undefined,
    reviver: undefined,
    onRepair: undefined,
    onError: undefined,
    onProgress: undefined,
  };
  const local = { signal: undefined, fallback: undefined, hasFallback: false };
  return {
    ...settings,
    ...functions,
    ...local,
    schemaName,
    sentOutline: settings.tolerant ? settings.outline?.() : undefined,
    dates: dates && schemaName !== undefined,
  };
}

/** The part that is left for the caller's thread. */
export function remainder(settings: CallSettings): StreamSettings {
  const { schema } = settings;
  return typeof schema === "string"
    ? { ...settings, schema: undefined, dates: false }
    : { ...settings, schema };
}
