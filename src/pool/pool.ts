import { fallBack } from "../calls/finish.ts";
import { FORMAT_DEFAULTS, type FormatOptions, MINIFY_DEFAULTS } from "../calls/format.ts";
import type { RepairOptions, TextOr } from "../calls/options.ts";
import { valueSettings } from "../calls/parse.ts";
import { TEXT_DEFAULTS } from "../calls/repair.ts";
import { DEFAULTS, resolve } from "../calls/settings.ts";
import { JsonError } from "../errors.ts";
import type { NoInfer } from "../no_infer.ts";
import { withOptions } from "../option_checks.ts";
import { parsePattern, type PathPattern } from "../path.ts";
import { Report, type Result } from "../result.ts";
import type { Source } from "../stream/intake.ts";
import { type StreamOptions, streamSettings } from "../stream/options.ts";
import { Items } from "../stream/outlet.ts";
import type { Input } from "../text/input.ts";
import { LAYOUT_CHECKS } from "../write/options.ts";
import { type Call, perform } from "./call.ts";
import {
  CALL_CHECKS,
  type CallSettings,
  POOL_CHECKS,
  POOL_STREAM_CHECKS,
  type PoolOptions,
  type PoolParseOptions,
  type TaskOptions,
} from "./options.ts";
import { PoolState } from "./pool_state.ts";
import type { PoolStats } from "./stats.ts";
import { PoolStream } from "./stream.ts";
import { coreCount } from "./threads.ts";

/**
 * `AsyncDisposable`, where the program's `lib` has it.
 * @ignore
 */
type Disposal = Record<
  SymbolConstructor extends { asyncDispose: infer Key extends symbol } ? Key : never,
  () => PromiseLike<void>
>;

/**
 * The calls of jsonmend, on worker threads. Each gives what the same call gives inline.
 *
 * @example
 * ```ts
 * import { createPool, type Pool } from "jsonmend/pool";
 *
 * const pool: Pool = createPool();
 * await pool.repair("{a: 1}"); // '{"a": 1}'
 * await pool.close();
 * ```
 */
export interface Pool extends Disposal {
  /** As `parse`. The schema may be asynchronous. */
  parse<T = unknown, F = never>(
    input: Input,
    options?: PoolParseOptions<T, F>,
  ): Promise<NoInfer<T | F>>;
  /** As `safeParse`. Faults of the pool, such as `TIMEOUT`, are results too. */
  safeParse<T = unknown>(
    input: Input | null | undefined,
    options?: PoolParseOptions<T, unknown>,
  ): Promise<Result<NoInfer<T>>>;
  /** As `repair`. */
  repair<F = never>(
    input: Input,
    options?: RepairOptions<F> & TaskOptions,
  ): Promise<TextOr<NoInfer<F>>>;
  /** As `format`. */
  format<F = never>(
    input: Input,
    options?: FormatOptions<F> & TaskOptions,
  ): Promise<TextOr<NoInfer<F>>>;
  /** As `minify`. */
  minify<F = never>(
    input: Input,
    options?: FormatOptions<F> & TaskOptions,
  ): Promise<TextOr<NoInfer<F>>>;
  /** As `select`. */
  select<T = unknown, F = never>(
    input: Input,
    path: PathPattern,
    options?: PoolParseOptions<T, F>,
  ): Promise<NoInfer<T[] | F>>;
  /** As `parseStream`. JSON Lines are read on all workers, and `timeout` holds for each block. */
  parseStream<T = unknown, F = never>(
    source: Source,
    options?: Omit<StreamOptions<T, F>, "schema"> & Pick<PoolParseOptions<T>, "schema" | "timeout">,
  ): AsyncIterableIterator<NoInfer<T | F>>;
  /** The pool's state now. */
  stats(): PoolStats;
  /** Refuses new work with `POOL_CLOSED`, lets accepted work finish, and ends the workers. */
  close(): Promise<void>;
}

const LAYOUT_CALL_CHECKS = { ...CALL_CHECKS, ...LAYOUT_CHECKS };
const MOST_WORKERS_BY_DEFAULT = 8;
/** These say nothing about the input, so a `fallback` does not stand in for them. */
const FAULTS = ["TIMEOUT", "ABORTED", "QUEUE_FULL", "WORKER_FAILED", "POOL_CLOSED"];

/**
 * Makes a pool for large and concurrent inputs. Workers start on first use, and an idle pool does
 * not keep the process alive.
 *
 * @example
 * ```ts
 * import { createPool } from "jsonmend/pool";
 *
 * const pool = createPool();
 * const value = await pool.parse(`[${"1,".repeat(100_000)}]`, { repair: true, timeout: 10_000 });
 * await pool.close();
 * ```
 */
export function createPool(options?: PoolOptions): Pool {
  const defaults = {
    size: Math.min(coreCount(), MOST_WORKERS_BY_DEFAULT),
    threshold: 64 * 1024,
    maxQueue: Infinity,
    idleTimeout: 30_000,
  };
  const settings = withOptions(defaults, options, POOL_CHECKS);
  const state = new PoolState({
    ...settings,
    workerUrl: options?.workerUrl?.toString(),
    schemas: options?.schemas?.toString(),
  });
  const forValue = (options?: object): CallSettings =>
    valueSettings(resolve(options, DEFAULTS, CALL_CHECKS));

  async function call<T>(describe: () => Call): Promise<T> {
    const described = describe();
    try {
      return await perform(state, described) as T;
    } catch (error) {
      if (error instanceof JsonError && FAULTS.includes(error.code)) throw error;
      return fallBack(error, described.settings) as T;
    }
  }

  return {
    parse: (input, options) => call(() => ({ kind: "parse", input, settings: forValue(options) })),
    async safeParse(input, options) {
      const report = new Report();
      try {
        return report.success(
          await perform(state, {
            kind: "parse",
            input,
            settings: forValue(options),
            report,
          }) as never,
        );
      } catch (error) {
        return report.failure(error);
      }
    },
    repair: (input, options) =>
      call(() => ({
        kind: "repair",
        input,
        settings: resolve(options, TEXT_DEFAULTS, CALL_CHECKS),
      })),
    format: (input, options) =>
      call(() => ({
        kind: "format",
        input,
        settings: resolve(options, FORMAT_DEFAULTS, LAYOUT_CALL_CHECKS),
      })),
    minify: (input, options) =>
      call(() => ({
        kind: "format",
        input,
        settings: resolve(options, MINIFY_DEFAULTS, LAYOUT_CALL_CHECKS),
      })),
    select: (input, path, options) =>
      call(() => {
        parsePattern(path);
        return { kind: "select", input, path, settings: forValue(options) };
      }),
    parseStream: (source, options) =>
      new Items(new PoolStream(state, source, streamSettings(options, POOL_STREAM_CHECKS))),
    stats: () => state.stats(),
    close: () => state.close(),
    [Symbol.asyncDispose]: () => state.close(),
  };
}
