// The peak memory of streaming a generated document. Each job runs in a process of its own.
// Usage: memory [MEGABYTES]     (default 1000)
import { execFileSync } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { parseStream, RepairStream } from "jsonmend/stream";
import { writeDamaged } from "./support/damage.ts";
import { formatSize, printTable, runtimeName } from "./support/measure.ts";
import { createRandom } from "./support/random.ts";
import { documentOfSize, type Json } from "./support/records.ts";

const SEED = 1;
const CHUNK_BYTES = 64 * 1024;
/** The target holds for 1 GB on Node. */
const MAX_PEAK = 150e6;
const TARGET_MEGABYTES = 1000;

const items = documentOfSize(200e3, SEED).items as Json[];
const clean = JSON.stringify(items);

/** One array that holds the items of `array` many times, in fresh chunks as a file would give. */
function repeated(
  array: string,
  megabytes: number,
): { copies: number; stream: ReadableStream<Uint8Array> } {
  const encode = (text: string): Uint8Array => new TextEncoder().encode(text);
  const block = encode(`${array.slice(1, -1)},`);
  const copies = Math.ceil(megabytes * 1e6 / block.length);
  function* generate(): Generator<Uint8Array, undefined> {
    yield encode("[");
    for (let copy = 0; copy < copies; copy++) {
      for (let at = 0; at < block.length; at += CHUNK_BYTES) {
        yield block.slice(at, at + CHUNK_BYTES);
      }
    }
    yield encode("null]");
  }
  const chunks = generate();
  const stream = new ReadableStream<Uint8Array>({
    pull(controller): void {
      const { done, value } = chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
  return { copies, stream };
}

/** Each job tells whether its output had the right size. */
const JOBS: Record<string, (megabytes: number) => Promise<boolean>> = {
  async "the source alone"(megabytes): Promise<boolean> {
    let bytes = 0;
    for await (const chunk of repeated(clean, megabytes).stream) bytes += chunk.length;
    return bytes >= megabytes * 1e6;
  },
  async "an array through parseStream"(megabytes): Promise<boolean> {
    const { copies, stream } = repeated(clean, megabytes);
    let records = 0;
    for await (const _ of parseStream(stream, { flatten: true })) records++;
    return records === copies * items.length + 1;
  },
  async "damaged JSON through RepairStream"(megabytes): Promise<boolean> {
    const faults = ["unquoted keys", "single quotes"] as const;
    const damaged = writeDamaged(items, faults, "minified", createRandom(SEED))!;
    const { copies, stream } = repeated(damaged, megabytes);
    let length = 0;
    for await (const piece of stream.pipeThrough(new RepairStream())) length += piece.length;
    return length === copies * (clean.length - 1) + "[null]".length;
  },
};

async function runJob(job: string, megabytes: number): Promise<void> {
  if (!await JOBS[job](megabytes)) throw new Error(`Wrong output from ${job}`);
  console.log(String(process.resourceUsage().maxRSS * 1024));
}

function rowOf(job: string, megabytes: number): string[] {
  const flags = process.versions.deno ? ["run", "-A", "--no-check"] : [];
  const command = [...flags, fileURLToPath(import.meta.url), String(megabytes), job];
  const start = performance.now();
  const peak = Number(execFileSync(process.execPath, command, { encoding: "utf8" }));
  const seconds = (performance.now() - start) / 1000;
  const hasTarget = runtimeName().startsWith("Node") && megabytes >= TARGET_MEGABYTES;
  const verdict = `at most ${formatSize(MAX_PEAK)}: ${peak <= MAX_PEAK ? "met" : "missed"}`;
  return [job, `${seconds.toFixed(1)} s`, formatSize(peak), hasTarget ? verdict : "none"];
}

const [size = TARGET_MEGABYTES, job] = process.argv.slice(2);
const megabytes = Number(size);
if (!(megabytes > 0)) throw new Error("Usage: memory [MEGABYTES]");

if (job !== undefined) await runJob(job, megabytes);
else {
  console.log(`## Memory on ${runtimeName()}\n`);
  const rows = Object.keys(JOBS).map((name) => rowOf(name, megabytes));
  printTable([`${megabytes} MB`, "Time", "Peak RSS", "Target (1 GB, Node)"], rows);
}
