/** The one dispatcher: a queue, the workers, and every way in which a task can end. */

import { JsonError } from "../errors.ts";
import { aborted } from "../stream/intake.ts";
import { after, unref } from "../turns.ts";
import { watchAbort } from "./aborts.ts";
import { buffersOf } from "./crossing.ts";
import type { TaskOptions } from "./options.ts";
import type { Task, WorkerAnswer } from "./protocol.ts";
import { Stopwatch } from "./stats.ts";
import type { StartThread, Thread } from "./threads.ts";

export interface DispatchSettings {
  readonly size: number;
  readonly maxQueue: number;
  readonly idleTimeout: number;
  readonly workerUrl: string | undefined;
  readonly schemas: string | undefined;
}

/** Makes a task once a worker is free for it, so that no waiting one holds a second copy of its input. */
type Prepare = () => Task | Promise<Task>;

interface Job {
  readonly signal: AbortSignal | undefined;
  readonly timeout: number | undefined;
  readonly prepare: Prepare;
  readonly queuedAt: number;
  /** Settles the caller's promise. Only the first call counts. */
  settle(workerAnswer: WorkerAnswer): void;
}

/** A worker, from the moment that it is asked for. */
class Seat {
  thread: Thread | undefined;
  job: Job | undefined;
  /** The watch on its start, the job's timeout or, without a job, the idle timeout. */
  timer: ReturnType<typeof after>;
  startedAt: number | undefined;
}

/** In Deno an idle worker holds the process open, so it may not stay for long. */
const LONGEST_HOLD = 500;
/** A call with a longer `timeout` waits that long for its worker to load. */
const LONGEST_START = 10_000;
const START_STEP = 1000;

export class Dispatcher {
  readonly runTime: Stopwatch = new Stopwatch();
  readonly waitTime: Stopwatch = new Stopwatch();
  readonly #settings: DispatchSettings;
  readonly #startThread: StartThread;
  readonly #seats = new Set<Seat>();
  readonly #queue = new Set<Job>();

  constructor(settings: DispatchSettings, startThread: StartThread) {
    this.#settings = settings;
    this.#startThread = startThread;
  }

  get counts(): { workers: number; running: number; queued: number } {
    const running = [...this.#seats].filter((seat) => seat.job !== undefined).length;
    return { workers: this.#seats.size, running, queued: this.#queue.size };
  }

  /** Throws if a task could neither run nor wait. */
  checkRoom(): void {
    const { size, maxQueue } = this.#settings;
    if (this.#queue.size < maxQueue || this.counts.running < size) return;
    throw new JsonError("QUEUE_FULL", `The pool's queue is full (maxQueue is ${maxQueue})`);
  }

  /** Resolves to the worker's reply. */
  run(prepare: Prepare, { signal, timeout }: TaskOptions): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (signal?.aborted) throw aborted(signal);
      const unwatch = watchAbort(signal, () => this.#cancel(job, aborted(signal!)));
      const settle = (workerAnswer: WorkerAnswer): void => {
        unwatch();
        if ("reply" in workerAnswer) resolve(workerAnswer.reply);
        else reject(workerAnswer.thrown);
      };
      const job: Job = { prepare, signal, timeout, settle, queuedAt: performance.now() };
      this.#queue.add(job);
      this.#assign();
    });
  }

  /** Ends all workers. No task may be running or waiting. */
  stop(): void {
    for (const seat of this.#seats) this.#dismiss(seat);
  }

  #assign(): void {
    for (const job of this.#queue) {
      // It is about to hear of the abort, and would only start a worker to end it again.
      if (job.signal?.aborted) continue;
      let seat = [...this.#seats].find(({ job }) => job === undefined);
      if (seat === undefined && this.#seats.size >= this.#settings.size) return;
      this.#seats.add(seat ??= new Seat());
      this.#queue.delete(job);
      clearTimeout(seat.timer);
      seat.job = job;
      this.#work(seat, job).catch((cause: unknown) => this.#lose(seat, cause));
    }
  }

  async #work(seat: Seat, job: Job): Promise<void> {
    if (seat.thread === undefined) await this.#start(seat, job);
    if (seat.job !== job) return;
    const { prepare, timeout = Infinity } = job;
    this.waitTime.addSince(job.queuedAt);
    seat.startedAt = performance.now();
    seat.timer = after(
      timeout,
      () =>
        this.#cancel(
          job,
          new JsonError("TIMEOUT", `The task ran for longer than timeout (${timeout} ms)`),
        ),
    );
    const task = await prepare();
    if (seat.job !== job) return;
    const transfer = "input" in task ? buffersOf(task.input) : [];
    const workerAnswer = await seat.thread!.run(task, transfer) as WorkerAnswer;
    if (seat.job !== job) return;
    this.#finish(seat, workerAnswer);
    this.#rest(seat);
    this.#assign();
  }

  async #start(seat: Seat, { timeout = 0 }: Job): Promise<void> {
    const { workerUrl, schemas } = this.#settings;
    this.#watchStart(seat, Math.max(timeout, LONGEST_START));
    let workerAnswer: WorkerAnswer;
    try {
      // A dead worker's task fails by itself, with a better cause, so only an idle one is seen to here.
      const thread = await this.#startThread(workerUrl, () => seat.job ?? this.#dismiss(seat));
      if (!this.#seats.has(seat)) return thread.stop();
      seat.thread = thread;
      workerAnswer = await thread.run({ kind: "hello", schemas }, []) as WorkerAnswer;
    } catch (cause) {
      const advice = workerUrl === undefined
        ? "In a bundled app, bundle jsonmend/worker too and pass its URL as workerUrl"
        : `workerUrl is ${workerUrl}`;
      const message = `A worker could not start: ${reasonOf(cause)}. ${advice}`;
      return this.#fail(seat, new JsonError("WORKER_FAILED", message, { cause }));
    }
    clearTimeout(seat.timer);
    if ("thrown" in workerAnswer) throw workerAnswer.thrown;
  }

  /** It counts in steps, so that a stall of this thread is not blamed on the worker. */
  #watchStart(seat: Seat, limit: number, waited: number = 0): void {
    if (waited < limit) {
      seat.timer = after(START_STEP, () => this.#watchStart(seat, limit, waited + START_STEP));
      return;
    }
    const message = `A worker did not finish loading in ${limit} ms. Check workerUrl and schemas`;
    this.#fail(seat, new JsonError("WORKER_FAILED", message));
  }

  #finish(seat: Seat, workerAnswer: WorkerAnswer): void {
    clearTimeout(seat.timer);
    if (seat.startedAt !== undefined) this.runTime.addSince(seat.startedAt);
    seat.job?.settle(workerAnswer);
    seat.job = seat.startedAt = undefined;
  }

  #rest(seat: Seat): void {
    const { idleTimeout } = this.#settings;
    const delay = seat.thread!.letsProcessEnd ? idleTimeout : Math.min(idleTimeout, LONGEST_HOLD);
    seat.timer = after(delay, () => this.#dismiss(seat));
    unref(seat.timer);
  }

  #cancel(job: Job, error: JsonError): void {
    if (this.#queue.delete(job)) return job.settle({ thrown: error });
    // Nothing but its end stops a busy worker.
    for (const seat of [...this.#seats]) if (seat.job === job) this.#fail(seat, error);
  }

  #lose(seat: Seat, cause: unknown): void {
    this.#fail(
      seat,
      new JsonError("WORKER_FAILED", `A worker failed: ${reasonOf(cause)}`, { cause }),
    );
  }

  #fail(seat: Seat, error: JsonError): void {
    this.#finish(seat, { thrown: error });
    this.#dismiss(seat);
    this.#assign();
  }

  #dismiss(seat: Seat): void {
    clearTimeout(seat.timer);
    if (this.#seats.delete(seat)) seat.thread?.stop();
  }
}

function reasonOf(cause: unknown): string {
  if (cause instanceof Error) return cause.message;
  // Node sends a `DataCloneError` between threads as an empty object.
  const isEmpty = typeof cause === "object" && Object.keys(cause ?? {}).length === 0;
  return isEmpty ? "its answer could not be cloned" : String(cause);
}
