/** One call on a pool: inline if it is small, and otherwise there and back again. */

import { readInput, readValue } from "../calls/document.ts";
import { finishValueAsync } from "../calls/finish.ts";
import { formatInput } from "../calls/format.ts";
import { repairInput } from "../calls/repair.ts";
import { reviveInSteps } from "../calls/revive.ts";
import type { PathPattern } from "../path.ts";
import type { Repair } from "../repair/report.ts";
import { type Report, tell } from "../result.ts";
import { aborted } from "../stream/intake.ts";
import { selectFrom } from "../stream/records/select.ts";
import { bytesOf } from "../text/input.ts";
import { exceedsBytes } from "../text/size.ts";
import { unlessAborted } from "./aborts.ts";
import { type Crossing, fromCrossing, toCrossing } from "./crossing.ts";
import { type CallSettings, isBoundToCaller, portable, remainder } from "./options.ts";
import { unpack } from "./packed_value.ts";
import { inTurns, type PoolState } from "./pool_state.ts";
import { type DocumentReply, type Operation, type Task, unpackError } from "./protocol.ts";

export interface Call {
  readonly kind: Operation;
  readonly input: unknown;
  readonly settings: CallSettings;
  readonly path?: PathPattern;
  readonly report?: Report;
}

export function perform(pool: PoolState, call: Call): Promise<unknown> {
  return pool.track(() => {
    const { signal } = call.settings;
    if (signal?.aborted) throw aborted(signal);
    if (!staysHere(pool, call)) return performInWorker(pool, call);
    return unlessAborted(performInline(pool, call), signal);
  });
}

function staysHere({ dispatcher, threshold }: PoolState, { kind, input, settings }: Call): boolean {
  if (dispatcher === undefined || isBoundToCaller(settings)) return true;
  // Only `parse` ends in one value, to which the caller's functions can be applied afterwards.
  const { schema, reviver } = settings;
  if (
    kind !== "parse" &&
    (reviver !== undefined || (schema !== undefined && typeof schema !== "string"))
  ) return true;
  if (typeof input !== "string") return (bytesOf(input)?.length ?? -1) < threshold;
  return input.length > settings.maxBytes ||
    (input.length < threshold && !exceedsBytes(input, threshold - 1));
}

async function performInline(
  pool: PoolState,
  { kind, input, settings: given, path = [], report }: Call,
): Promise<unknown> {
  // The caller may change its bytes as soon as this returns, so nothing is awaited needlessly.
  const isNamed = typeof given.schema === "string";
  if (isNamed && typeof input !== "string") input = copyOf(input);
  const settings = isNamed ? await pool.localSettings(given) : remainder(given);
  if (kind === "repair") return repairInput(input, settings, report);
  if (kind === "format") return formatInput(input, settings, report);
  if (kind === "select") return selectFrom(input, path, settings, report);
  return finishValueAsync(readInput(readValue, input, settings, report), settings, report);
}

async function performInWorker(pool: PoolState, call: Call): Promise<unknown> {
  const { kind, input, settings } = call;
  pool.dispatcher!.checkRoom();
  const sent = typeof input === "string" ? input : ownBytes(bytesOf(input)!, settings.transfer);
  const value = await roundTrip(pool, call, sent);
  if (kind !== "parse") return value;
  const rest = remainder(settings);
  const revived = await inTurns(reviveInSteps(value, rest), settings.signal);
  return unlessAborted(
    finishValueAsync(revived, { ...rest, dates: false, reviver: undefined }, call.report),
    settings.signal,
  );
}

async function roundTrip(pool: PoolState, call: Call, input: Crossing): Promise<unknown> {
  const { kind, settings, path = [], report } = call;
  const { signal, onRepair } = settings;
  const reports = report !== undefined || onRepair !== undefined;
  const task = { kind, path, reports, settings: portable(settings) };
  if (kind === "select") task.settings.dates = settings.dates;
  if (typeof input === "string") task.settings.encoding = undefined;
  const prepare = async (): Promise<Task> => ({
    ...task,
    input: typeof input === "string" ? await inTurns(toCrossing(input), signal) : input,
  });
  const { outcome, truncated, ...reply } = await pool.dispatcher!.run(
    prepare,
    settings,
  ) as DocumentReply;

  const repairs = await inTurns(unpack(reply.repairs), signal) as Repair[];
  if (report !== undefined) report.truncated = truncated;
  tell(repairs, settings, report);
  if ("error" in outcome) throw unpackError(outcome.error);
  return inTurns("text" in outcome ? fromCrossing(outcome.text) : unpack(outcome.value), signal);
}

/**
 * Bytes in a buffer that nobody else has. A view of a larger buffer is always copied: Node cuts
 * small buffers from a shared one, and handing that over would empty them all.
 */
function ownBytes(bytes: Uint8Array, mayTransfer: boolean | undefined): Uint8Array {
  const { buffer } = bytes;
  const isWhole = buffer instanceof ArrayBuffer && bytes.length === buffer.byteLength;
  return mayTransfer && isWhole
    ? new Uint8Array(structuredClone(buffer, { transfer: [buffer] }))
    : new Uint8Array(bytes);
}

function copyOf(input: unknown): unknown {
  const bytes = bytesOf(input);
  return bytes === undefined ? input : new Uint8Array(bytes);
}
