// Requests a second with 1 KB bodies, against each framework's own parser in the same run.
// Usage: servers [ROUNDS]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import process from "node:process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import express, { type RequestHandler } from "express";
import Fastify from "fastify";
import { jsonBody as expressBody } from "jsonmend/express";
import { jsonBody as fastifyBody } from "jsonmend/fastify";
import type { Order } from "./support/flood.ts";
import { atLeast, formatTime, median, printTable, runtimeName, times } from "./support/measure.ts";
import { documentOfSize } from "./support/records.ts";

interface Round {
  perSecond: number;
  /** The server's milliseconds of CPU for each request, which a busy machine disturbs less. */
  cpu: number;
}

const HOST = "127.0.0.1";
const ROUNDS = Number(process.argv[2] ?? 41);
const ROUND_TIME = 100;
const WARMUP_ROUNDS = 10;
const MIN_TO_OWN_PARSER = 0.9;
const TYPES = ["application/json", "application/json; charset=utf-8"];

const document = documentOfSize(1000, 1);
const body = JSON.stringify(document);

/** A server that has not parsed the body fails the run. */
function statusFor(parsed: unknown): number {
  return (parsed as typeof document).id === document.id ? 200 : 500;
}

async function startExpress(parser: RequestHandler): Promise<Server> {
  const app = express().post("/", parser, (request, response) => {
    response.status(statusFor(request.body)).json({ ok: true });
  });
  const server = createServer(app).listen(0, HOST);
  await once(server, "listening");
  return server;
}

async function startFastify(plugin?: typeof fastifyBody): Promise<Server> {
  const app = Fastify();
  if (plugin !== undefined) await app.register(plugin);
  app.post("/", (request, reply) => void reply.code(statusFor(request.body)).send({ ok: true }));
  await app.listen({ host: HOST, port: 0 });
  return app.server;
}

// The client is the same on every runtime, so that only the server differs.
const script = import.meta.url.endsWith(".ts")
  ? "../npm/dev/bench/support/flood.js"
  : "support/flood.js";
const load = spawn("node", [fileURLToPath(new URL(script, import.meta.url))], {
  stdio: ["pipe", "pipe", "inherit"],
});
const counts = createInterface({ input: load.stdout })[Symbol.asyncIterator]();

async function runRound(server: Server, type: string): Promise<Round> {
  const { port } = server.address() as AddressInfo;
  const order: Order = { port, type, body, milliseconds: ROUND_TIME };
  const [start, cpuBefore] = [performance.now(), process.cpuUsage()];
  load.stdin.write(`${JSON.stringify(order)}\n`);
  const count = Number((await counts.next()).value);
  if (!(count > 0)) throw new Error("The client failed");
  const { user, system } = process.cpuUsage(cpuBefore);
  return {
    perSecond: count / (performance.now() - start) * 1000,
    cpu: (user + system) / 1000 / count,
  };
}

/** Ratios are taken within each pair of rounds, and the two servers take turns to go first. */
async function compare(name: string, servers: Server[], type: string): Promise<string[]> {
  const pairs: Round[][] = [];
  for (let round = -WARMUP_ROUNDS; round < ROUNDS; round++) {
    const pair: Round[] = [];
    for (const side of round % 2 === 0 ? [0, 1] : [1, 0]) {
      pair[side] = await runRound(servers[side], type);
    }
    if (round >= 0) pairs.push(pair);
  }
  const typical = (figure: (own: Round, ours: Round) => number): number =>
    median(pairs.map(([own, ours]) => figure(own, ours)));
  return [
    name,
    type,
    typical((own) => own.perSecond).toFixed(0),
    typical((_, ours) => ours.perSecond).toFixed(0),
    atLeast(typical((own, ours) => ours.perSecond / own.perSecond), MIN_TO_OWN_PARSER),
    `${formatTime(typical((_, ours) => ours.cpu))}, ${
      times(typical((own, ours) => ours.cpu / own.cpu))
    }`,
  ];
}

const frameworks = {
  Express: [await startExpress(express.json()), await startExpress(expressBody())],
  Fastify: [await startFastify(), await startFastify(fastifyBody)],
};
const rows: string[][] = [];
for (const [name, servers] of Object.entries(frameworks)) {
  for (const type of TYPES) rows.push(await compare(name, servers, type));
  for (const server of servers) server.close();
}
load.stdin.end();

console.log(`## Servers on ${runtimeName()}\n`);
printTable([
  "Requests a second",
  "Content-Type",
  "Own parser",
  "jsonmend",
  "Ratio",
  "CPU a request",
], rows);
