/** The standard channels. Their streams take long to set up, so a short run does without them. */

import { fstatSync, type Stats, writeSync } from "node:fs";
import process from "node:process";

const DESCRIPTORS = { stdin: 0, stdout: 1, stderr: 2 } as const;
type Channel = keyof typeof DESCRIPTORS;

/** So much fits into any pipe, so a direct write of it does not keep signals waiting. */
const DIRECT_BYTES = 4096;

/** How many more bytes each channel takes directly. Once it has a stream, it keeps to that. */
const room = { stdout: DIRECT_BYTES, stderr: DIRECT_BYTES };
const encoder = new TextEncoder();

export function isTerminal(channel: Channel): boolean {
  // Only a device can be a terminal.
  return kindOf(channel)?.isCharacterDevice() !== false && process[channel].isTTY === true;
}

export function kindOf(channel: Channel): Stats | undefined {
  try {
    return fstatSync(DESCRIPTORS[channel]);
  } catch {
    return undefined;
  }
}

export async function write(channel: "stdout" | "stderr", text: string): Promise<void> {
  let rest: string | Uint8Array = text;
  if (text.length <= room[channel] && !isTerminal(channel)) {
    const bytes = encoder.encode(text);
    room[channel] -= bytes.length;
    rest = bytes.subarray(writeDirectly(DESCRIPTORS[channel], bytes));
    if (rest.length === 0) return;
  }
  const stream = process[channel];
  // A failure goes to the write's own callback as well.
  if (room[channel] !== -Infinity) stream.on("error", () => {});
  room[channel] = -Infinity;
  await new Promise<void>((resolve, reject) =>
    stream.write(rest, (error) => error ? reject(error) : resolve())
  );
}

/** How many bytes went out. The stream waits for a pipe that is full, and reports any other failure. */
function writeDirectly(descriptor: number, bytes: Uint8Array): number {
  try {
    return writeSync(descriptor, bytes);
  } catch {
    return 0;
  }
}
