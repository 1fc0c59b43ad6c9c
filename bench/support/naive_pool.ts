// The pool that anyone would write first: a worker parses, and the value returns by structured clone.
import * as threads from "node:worker_threads";
import { type Input, parse } from "jsonmend";

interface Task {
  input: Input;
  options?: { repair: boolean };
}

interface Thread {
  run(task: Task): Promise<unknown>;
  stop(): unknown;
}

/** Each runtime's own kind of worker, as Deno's `node:worker_threads` is far slower. */
const HAS_WEB_WORKERS = "Worker" in globalThis;

function startThread(): Thread {
  const url = new URL(import.meta.url);
  const worker = HAS_WEB_WORKERS ? new Worker(url, { type: "module" }) : new threads.Worker(url);
  return {
    run: (task) =>
      new Promise((resolve) => {
        if (HAS_WEB_WORKERS) (worker as Worker).onmessage = ({ data }) => resolve(data);
        else (worker as threads.Worker).once("message", resolve);
        worker.postMessage(task);
      }),
    stop: () => worker.terminate(),
  };
}

export class NaivePool {
  readonly #threads: Thread[];
  readonly #idle: Thread[];
  readonly #waiting: ((thread: Thread) => void)[] = [];

  constructor(size: number) {
    this.#threads = Array.from({ length: size }, startThread);
    this.#idle = [...this.#threads];
  }

  async parse(input: Input, options?: Task["options"]): Promise<unknown> {
    const thread = this.#idle.pop() ??
      await new Promise<Thread>((take) => this.#waiting.push(take));
    const value = await thread.run({ input, options });
    const next = this.#waiting.shift();
    if (next === undefined) this.#idle.push(thread);
    else next(thread);
    return value;
  }

  async close(): Promise<void> {
    await Promise.all(this.#threads.map((thread) => thread.stop()));
  }
}

if (!threads.isMainThread || "WorkerGlobalScope" in globalThis) {
  const port = (HAS_WEB_WORKERS ? globalThis : threads.parentPort) as unknown as MessagePort;
  port.onmessage = ({ data }: MessageEvent<Task>) =>
    port.postMessage(parse(data.input, data.options));
}
