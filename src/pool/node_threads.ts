/** The part of piscina that is used. It gives Node its threads. */

import type { Task } from "./protocol.ts";

interface Piscina {
  run(task: Task, options: { transferList: ArrayBuffer[] }): Promise<unknown>;
  on(event: "error" | "workerDestroy", listener: () => void): void;
  destroy(): Promise<void>;
}

interface PiscinaModule {
  readonly Piscina: new (options: object) => Piscina;
  readonly transferableSymbol: symbol;
  readonly valueSymbol: symbol;
  move(value: object): object;
}

export function loadPiscina(): Promise<PiscinaModule> {
  // A name that tools cannot see keeps piscina out of the graph on runtimes that never use it.
  const name = ["pis", "cina"].join("");
  return import(/* @vite-ignore */ /* webpackIgnore: true */ name);
}
