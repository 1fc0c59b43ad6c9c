/**
 * Shares JSON Lines out among the workers. The whole records in the middle of a chunk go to one as
 * a block. What lies between blocks is read here, so nothing waits for more input, and a record of
 * any size or shape gets the same treatment as in `parseStream`.
 */

import type { Repair } from "../repair/report.ts";
import { RECORD_BOUNDARY } from "../scan/record_end.ts";
import type { ChunkDecoder } from "../stream/chunk_decoder.ts";
import { looksInside, type StreamSettings } from "../stream/options.ts";
import type { Machine } from "../stream/pump.ts";
import { NOTHING, Queue } from "../stream/queue.ts";
import { recordMachine } from "../stream/records/record_machine.ts";
import { Records } from "../stream/records/records.ts";
import { TextWindow } from "../text/window.ts";
import { type CallSettings, isBoundToCaller, portable, remainder } from "./options.ts";
import { unpack } from "./packed_value.ts";
import { inTurns, type PoolState } from "./pool_state.ts";
import { type BlockReply, type BlockTask, unpackError } from "./protocol.ts";

/** A block this long is worth a message even if a document of its size is not, as many will follow. */
const SHORTEST_BLOCK = 8192;

export class BlockCutter implements Machine {
  readonly #pool: PoolState;
  readonly #settings: CallSettings;
  readonly #localSettings: StreamSettings;
  readonly #decoder: ChunkDecoder;
  readonly #signal: AbortSignal;
  readonly #output: (results: Queue | Promise<Queue>) => void;
  /** Follows the input only to count its lines. */
  readonly #counter = new TextWindow();
  /** Whether records can be told apart by their lines, and read without the caller's functions. */
  readonly #sharesOut: boolean;
  #queue!: Queue;
  #machine!: Machine;

  constructor(
    pool: PoolState,
    settings: { readonly given: CallSettings; readonly local: StreamSettings },
    decoder: ChunkDecoder,
    signal: AbortSignal,
    output: (results: Queue | Promise<Queue>) => void,
  ) {
    this.#pool = pool;
    this.#settings = settings.given;
    this.#localSettings = settings.local;
    this.#decoder = decoder;
    this.#signal = signal;
    this.#output = output;
    const { given } = settings;
    const isLines = given.separator === undefined && !looksInside(given);
    this.#sharesOut = pool.dispatcher !== undefined && isLines && !isBoundToCaller(given);
    this.#restartAt(0);
  }

  write(text: string): void {
    const counter = this.#counter;
    const start = counter.end;
    counter.append(text);
    const from = this.#maySend() ? boundaryAfter(text, 0) : text.length;
    const to = lastBoundary(text, from);
    if (to > from && to - from >= Math.min(this.#pool.threshold, SHORTEST_BLOCK)) {
      this.#readHere(() => this.#machine.write(text.slice(0, from + 1), true));
      this.#output(this.#pool.track(() => this.#readThere(text.slice(from, to + 1), start + from)));
      this.#restartAt(start + to);
      text = text.slice(to);
    }
    this.#readHere(() => this.#machine.write(text));
    counter.release(counter.end);
  }

  end(): void {
    this.#readHere(() => this.#machine.end());
  }

  /** A short stream is not worth a worker, and one that outlives its pool is finished here. */
  #maySend(): boolean {
    const { threshold, isOpen } = this.#pool;
    return this.#sharesOut && isOpen && this.#counter.end >= threshold;
  }

  #restartAt(offset: number): void {
    const queue = this.#queue = new Queue();
    const { onRepair } = this.#localSettings;
    // Repairs found here must not be reported before those of the blocks still out.
    const inTurn = onRepair && ((repair: Repair) => queue.defer(() => (onRepair(repair), NOTHING)));
    const window = new TextWindow(offset, this.#counter.lineOf(offset));
    this.#machine = recordMachine(
      { ...this.#localSettings, onRepair: inTurn },
      queue,
      this.#decoder,
      window,
    );
  }

  #readHere(work: () => void): void {
    try {
      work();
    } finally {
      if (!this.#queue.isEmpty) this.#output(this.#queue.handOver());
    }
  }

  async #readThere(text: string, offset: number): Promise<Queue> {
    const settings = remainder(this.#settings);
    const signal = this.#signal;
    const line = this.#counter.lineOf(offset);
    const decoder = { sawInvalid: this.#decoder.sawInvalid, encoding: this.#decoder.encoding };
    const queue = new Queue();
    const window = new TextWindow(offset, line);
    window.append(text);
    const records = new Records(settings, queue, {
      window,
      origin: undefined,
      decoder,
      canWait: true,
      pathTo: () => [],
    });
    const task: BlockTask = {
      kind: "block",
      text,
      offset,
      line,
      decoder,
      settings: portable(this.#settings),
      reports: settings.onRepair !== undefined,
      resumes: records.resumes,
    };
    const reply = await this.#pool.dispatcher!.run(() => task, {
      signal,
      timeout: this.#settings.timeout,
    }) as BlockReply;
    const values = await inTurns(unpack(reply.values), signal) as unknown[];
    const repairs = await inTurns(unpack(reply.repairs), signal) as Repair[];
    if (repairs.length > 0) {
      queue.defer(() => (repairs.forEach((repair) => settings.onRepair!(repair)), NOTHING));
    }
    queue.failAfter(() => replay(reply, values, records));
    return queue;
  }
}

function replay(
  { failures, spans, ending }: BlockReply,
  values: readonly unknown[],
  records: Records,
): void {
  let index = 0;
  const addUpTo = (end: number): void => {
    for (; index < end; index++) {
      records.addTrusted(values[index], spans[2 * index], spans[2 * index + 1]);
    }
  };
  for (const failure of failures) {
    addUpTo(failure.index);
    records.reject(unpackError(failure.error), failure.rawText);
  }
  addUpTo(values.length);
  if (ending !== undefined) throw ending.thrown;
}

/** The start of the first record after `index` that follows a boundary, or the text's end. */
function boundaryAfter(text: string, index: number): number {
  RECORD_BOUNDARY.lastIndex = index;
  return RECORD_BOUNDARY.test(text) ? RECORD_BOUNDARY.lastIndex : text.length;
}

function lastBoundary(text: string, first: number): number {
  for (let feed = text.lastIndexOf("\n"); feed >= first; feed = text.lastIndexOf("\n", feed - 1)) {
    if (text.slice(feed - 2, feed + 2).search(RECORD_BOUNDARY) >= 0) return feed + 1;
  }
  return first;
}
