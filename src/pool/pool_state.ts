/** What all calls on one pool share: the workers, the caller's own time, and the books. */

import { withSchema } from "../calls/settings.ts";
import { JsonError } from "../errors.ts";
import { aborted } from "../stream/intake.ts";
import type { StreamSettings } from "../stream/options.ts";
import { Pacer } from "../turns.ts";
import { Dispatcher, type DispatchSettings } from "./dispatcher.ts";
import type { CallSettings } from "./options.ts";
import { loadSchemas, type SchemaModule, schemaNamed } from "./schemas.ts";
import type { PoolStats } from "./stats.ts";
import { threadStarter } from "./threads.ts";

/** The longest that results are assembled without a turn of the event loop, in milliseconds. */
const LONGEST_STRETCH = 2;
/** One for all pools, or each concurrent call would add its own stretch to every turn. */
const pacer = new Pacer(LONGEST_STRETCH);

let lastInLine: Promise<unknown> = Promise.resolve();

/** Runs steps to their end, between turns of the event loop. */
export async function inTurns<T>(
  steps: Generator<void, T>,
  signal: AbortSignal | undefined,
): Promise<T> {
  for (;;) {
    const step = await afterOthers(() => {
      if (signal?.aborted) throw aborted(signal);
      return steps.next();
    });
    if (step.done) return step.value;
  }
}

/** Calls take one step each in turn, or a small result would wait for the whole of a large one. */
function afterOthers<T>(step: () => T): Promise<T> {
  const done = lastInLine.then(() => pacer.turnIfDue()).then(step);
  lastInLine = done.then(() => {}, () => {});
  return done;
}

const NO_TIMES = { mean: 0, max: 0 };

export class PoolState {
  readonly size: number;
  readonly threshold: number;
  /** Absent where there are no threads. */
  readonly dispatcher: Dispatcher | undefined;
  readonly #schemasUrl: string | undefined;
  #schemas: Promise<SchemaModule> | undefined;
  #completed = 0;
  #failed = 0;
  #active = 0;
  #closed: Promise<void> | undefined;
  #onIdle: (() => void) | undefined;

  constructor(settings: DispatchSettings & { readonly threshold: number }) {
    const startThread = settings.size > 0 ? threadStarter() : undefined;
    this.size = settings.size;
    this.threshold = settings.threshold;
    this.dispatcher = startThread && new Dispatcher(settings, startThread);
    this.#schemasUrl = settings.schemas;
  }

  get isOpen(): boolean {
    return this.#closed === undefined;
  }

  checkOpen(): void {
    if (!this.isOpen) throw new JsonError("POOL_CLOSED", "The pool is closed");
  }

  /** Runs one piece of work, and keeps the pool open until it has ended. */
  async track<T>(work: () => T | Promise<T>): Promise<T> {
    this.#active++;
    try {
      this.checkOpen();
      const result = await work();
      this.#completed++;
      return result;
    } catch (error) {
      this.#failed++;
      throw error;
    } finally {
      if (--this.#active === 0) this.#onIdle?.();
    }
  }

  /** Settings for work on this thread, which then has to load the workers' schemas too. */
  async localSettings(settings: CallSettings): Promise<StreamSettings> {
    const { schema } = settings;
    if (typeof schema !== "string") return settings as StreamSettings;
    this.#schemas ??= loadSchemas(this.#schemasUrl);
    return withSchema(settings, schemaNamed(schema, await this.#schemas));
  }

  stats(): PoolStats {
    const { dispatcher } = this;
    return {
      ...dispatcher?.counts ?? { workers: 0, running: 0, queued: 0 },
      completed: this.#completed,
      failed: this.#failed,
      runTime: dispatcher?.runTime.summary ?? NO_TIMES,
      waitTime: dispatcher?.waitTime.summary ?? NO_TIMES,
    };
  }

  close(): Promise<void> {
    return this.#closed ??= new Promise<void>((resolve) => {
      this.#onIdle = resolve;
      if (this.#active === 0) resolve();
    }).then(() => this.dispatcher?.stop());
  }
}
