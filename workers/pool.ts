/**
 * The entry point of the pool's workers. Bundle it, and pass the result as `workerUrl`.
 *
 * @example
 * ```ts
 * import { createPool } from "jsonmend/pool";
 *
 * await createPool({ workerUrl: import.meta.resolve("jsonmend/worker") }).close();
 * ```
 *
 * @module
 */

import { answer, listenIfWebWorker } from "../src/pool/worker.ts";

listenIfWebWorker();

/**
 * What piscina calls with each task.
 *
 * @internal
 */
export default answer;
