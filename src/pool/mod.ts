/**
 * A pool of workers, for large and concurrent parses that must not stall a server.
 *
 * @example
 * ```ts
 * import { createPool } from "jsonmend/pool";
 *
 * const pool = createPool();
 * console.log(await pool.parse("{a: 1}", { repair: true }));
 * await pool.close();
 * ```
 *
 * @module
 */

export type { PoolOptions, PoolParseOptions, TaskOptions } from "./options.ts";
export { createPool, type Pool } from "./pool.ts";
export type { Durations, PoolStats } from "./stats.ts";
export type { Progress, ReadOptions, StreamOptions } from "../stream/options.ts";
export type { Source } from "../stream/intake.ts";
export type * from "../types.ts";
