/** Makes the writes to one file take turns, in the order of the calls, by whatever name they know it. */

import { destinationOf } from "./destination.ts";

interface Turns {
  /** For each file that is being written, the end of the last write in its line. */
  readonly lastWrites: Map<string, Promise<void>>;
  /** Names are looked up side by side, but a write joins its line only after all earlier ones have. */
  lastArrival: Promise<unknown>;
}

/** A program may load both the ES module and the CommonJS copy, which have to wait for each other. */
function sharedTurns(): Turns {
  const shared = globalThis as { [key: symbol]: Turns | undefined };
  return shared[Symbol.for("jsonmend.writeTurns")] ??= {
    lastWrites: new Map(),
    lastArrival: Promise.resolve(),
  };
}

export async function inTurn(path: string, write: () => Promise<void>): Promise<void> {
  // The write itself will report a path that leads nowhere.
  const destination = destinationOf(path).catch(() => path);
  const turns = sharedTurns();
  const arrival = turns.lastArrival.then(async () => ({
    ended: joinLine(await destination, write),
  }));
  turns.lastArrival = arrival;
  await (await arrival).ended;
}

function joinLine(destination: string, write: () => Promise<void>): Promise<void> {
  const { lastWrites } = sharedTurns();
  // Some systems ignore case. On the others, a needless wait does no harm.
  const file = destination.toLowerCase();
  const ended = (lastWrites.get(file) ?? Promise.resolve()).then(write);
  const leave = (): void => {
    if (lastWrites.get(file) === settled) lastWrites.delete(file);
  };
  const settled: Promise<void> = ended.then(leave, leave);
  lastWrites.set(file, settled);
  return ended;
}
