/** One kind of thread for each kind of runtime, behind one small interface. */

import { loadPiscina } from "./node_threads.ts";
import type { LastWords, Task, WorkerAnswer } from "./protocol.ts";

/** A thread that takes one task at a time. */
export interface Thread {
  /** Resolves to the worker's answer, and rejects if the worker dies. */
  run(task: Task, transfer: ArrayBuffer[]): Promise<unknown>;
  /** Ends the thread, even a busy one. */
  stop(): void;
  /** Whether the process can end while this thread is idle. */
  readonly letsProcessEnd: boolean;
}

/** `onDeath` is called if the thread dies by itself. */
export type StartThread = (
  url: string | undefined,
  onDeath: () => void,
) => Thread | Promise<Thread>;

interface Globals {
  Worker?: unknown;
  EdgeRuntime?: unknown;
  navigator?: { readonly userAgent?: string; readonly hardwareConcurrency?: number };
  process?: {
    readonly versions?: { readonly node?: string };
    getBuiltinModule?(name: "node:os"): { availableParallelism(): number };
  };
}

const globals = globalThis as Globals;

/** The way to start a thread here; `undefined` where there are none. */
export function threadStarter(): StartThread | undefined {
  if (globals.EdgeRuntime !== undefined || globals.navigator?.userAgent === "Cloudflare-Workers") {
    return undefined;
  }
  if (typeof globals.Worker === "function") {
    return async (url, onDeath) => new WebThread(newWorker(url ?? await urlBesideVite()), onDeath);
  }
  return globals.process?.versions?.node === undefined ? undefined : startPiscinaThread;
}

export function coreCount(): number {
  return globals.navigator?.hardwareConcurrency ??
    globals.process?.getBuiltinModule?.("node:os").availableParallelism() ?? 2;
}

function isSource(): boolean {
  return /\.ts(?:$|[?#])/.test(import.meta.url);
}

/** Bundlers cannot follow this, and would only copy the one file if they could. */
function ownWorkerUrl(): string {
  // Never called. Naming the worker lets Deno cache it along with the pool.
  void (() => import(/* webpackIgnore: true */ "../../workers/pool.ts"));
  const path = ["../../workers/pool", isSource() ? "ts" : "js"].join(".");
  const base = import.meta.url;
  return new URL(path, base).href;
}

/**
 * Before version 8, Vite's development server moves this module and leaves the worker behind. It
 * still serves the installed package, unless that has been hoisted out of the project.
 */
async function urlBesideVite(): Promise<string | undefined> {
  const [modules, moved] = import.meta.url.split("/.vite/deps/");
  if (moved === undefined) return undefined;
  const url = `${modules}/jsonmend/npm/dist/workers/pool.js`;
  const { headers } = await fetch(url, { method: "HEAD" });
  return headers.get("content-type")?.includes("javascript") ? url : undefined;
}

function newWorker(url: string | undefined): Worker {
  if (url !== undefined || isSource()) return new Worker(url ?? ownWorkerUrl(), { type: "module" });
  // Vite and webpack carry a worker along only if it is made in exactly this form.
  return new Worker(new URL("../../workers/pool.js", import.meta.url), { type: "module" });
}

class WebThread implements Thread {
  readonly letsProcessEnd: boolean;
  /** Only Bun has `ref` and `unref`. */
  readonly #worker: Worker & { ref?(): void; unref?(): void };
  #pending: { resolve(answer: unknown): void; reject(reason: unknown): void } | undefined;
  /** A worker that cannot load may be dead before it is given its first task. */
  #death: { cause: unknown } | undefined;

  constructor(worker: Worker, onDeath: () => void) {
    this.#worker = worker;
    this.letsProcessEnd = !("Deno" in globalThis) || this.#worker.unref !== undefined;
    const die = (cause: unknown): void => {
      this.#death ??= { cause };
      this.#pending?.reject(cause);
      onDeath();
    };
    const onFault = (event: Event): void => {
      // Without this, Deno lets a worker's error end the parent too.
      event.preventDefault();
      const { error, message = "The worker ended" } = event as Partial<ErrorEvent>;
      die(error ?? new Error(message));
    };
    for (const type of ["error", "messageerror", "close"]) worker.addEventListener(type, onFault);
    worker.onmessage = ({ data }: MessageEvent<WorkerAnswer | LastWords>) => {
      this.#worker.unref?.();
      if ("fatal" in data) die(new Error(data.fatal));
      else this.#pending?.resolve(data);
    };
  }

  run(task: Task, transfer: ArrayBuffer[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.#death !== undefined) throw this.#death.cause;
      this.#pending = { resolve, reject };
      this.#worker.ref?.();
      this.#worker.postMessage(task, transfer);
    });
  }

  stop(): void {
    this.#worker.terminate();
  }
}

/** Each thread is a piscina of its own, so that the dispatcher alone decides what waits and runs. */
async function startPiscinaThread(url: string | undefined, onDeath: () => void): Promise<Thread> {
  const { Piscina } = await loadPiscina();
  const filename = url ?? ownWorkerUrl();
  // With atomics, an idle worker sleeps, and so would the timers of an asynchronous schema.
  const piscina = new Piscina({
    filename,
    minThreads: 1,
    maxThreads: 1,
    atomics: "disabled",
    recordTiming: false,
  });
  piscina.on("error", onDeath);
  piscina.on("workerDestroy", () => queueMicrotask(onDeath));
  return {
    letsProcessEnd: true,
    run: (task, transferList) => piscina.run(task, { transferList }),
    stop: () => void piscina.destroy().catch(() => {}),
  };
}
