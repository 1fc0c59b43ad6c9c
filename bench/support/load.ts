// Loads the pool benchmark's server on loopback, and prints what it saw as JSON.
// Usage: load PORT MILLISECONDS LARGE_BYTES
import { Buffer } from "node:buffer";
import { Agent, request } from "node:http";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { documentOfSize } from "./records.ts";

export interface LoadReport {
  /** The latency of each request, in milliseconds. */
  small: number[];
  large: number[];
}

const SMALL_BYTES = 500;
const SMALL_INTERVAL = 5;
const LARGE_INTERVAL = 500;

const [port, duration, largeBytes] = process.argv.slice(2).map(Number);
const agent = new Agent({ keepAlive: true });

function post(body: Buffer): Promise<number> {
  const start = performance.now();
  return new Promise((resolve, reject) => {
    request({ host: "127.0.0.1", port, method: "POST", agent }, (response) => {
      if (response.statusCode !== 200) reject(new Error(`Status ${response.statusCode}`));
      response.resume().on("end", () => resolve(performance.now() - start));
    }).on("error", reject).end(body);
  });
}

/** Sends by the clock. A client that waited for each answer would count a stall only once. */
async function sendEvery(interval: number, body: Buffer): Promise<number[]> {
  const latencies: Promise<number>[] = [];
  for (const end = performance.now() + duration; performance.now() < end; await sleep(interval)) {
    latencies.push(post(body));
  }
  return Promise.all(latencies);
}

const [smallBody, largeBody] = [SMALL_BYTES, largeBytes]
  .map((bytes) => Buffer.from(JSON.stringify(documentOfSize(bytes, 1))));
await Promise.all([post(smallBody), post(largeBody)]);
const [small, large] = await Promise.all([
  sendEvery(SMALL_INTERVAL, smallBody),
  sendEvery(LARGE_INTERVAL, largeBody),
]);
console.log(JSON.stringify({ small, large } satisfies LoadReport));
agent.destroy();
