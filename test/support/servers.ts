// Real servers on loopback, each running the app of routes.ts.
import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import process from "node:process";
import { text } from "node:stream/consumers";
import express, { type ErrorRequestHandler } from "express";
import Fastify, { type FastifyInstance } from "fastify";
import { jsonBody as expressBody } from "jsonmend/express";
import { jsonBody as fastifyBody } from "jsonmend/fastify";
import { App, type Handler, honoHandler, OWN_STATUS, plainHandler } from "./routes.ts";

export const HOST = "127.0.0.1";
export const RUNTIME = process.versions.deno ? "Deno" : process.versions.bun ? "Bun" : "Node";

export interface Server {
  port: number;
  close(): unknown;
}

export interface ServerKind {
  name: string;
  start(): Promise<Server>;
  /** It runs one of the adapters, and not `parseRequest`. */
  isAdapter: boolean;
  hasThreads: boolean;
}

interface BunGlobal {
  serve(options: object): { port: number; stop(force: boolean): unknown };
}

function serveFetch(fetch: Handler): Server {
  const address = { hostname: HOST, port: 0 };
  if (RUNTIME === "Deno") {
    const server = Deno.serve({ ...address, onListen() {} }, fetch);
    return { port: server.addr.port, close: () => server.shutdown() };
  }
  const server = (globalThis as unknown as { Bun: BunGlobal }).Bun.serve({ ...address, fetch });
  return { port: server.port, close: () => server.stop(true) };
}

export async function serveNode(listener: RequestListener): Promise<Server> {
  const server = createServer(listener).listen(0, HOST);
  await once(server, "listening");
  return {
    port: (server.address() as AddressInfo).port,
    close: () => server.close().closeAllConnections(),
  };
}

export async function serveFastify(build: (fastify: FastifyInstance) => unknown): Promise<Server> {
  const fastify = Fastify({ forceCloseConnections: true });
  await build(fastify);
  await fastify.listen({ host: HOST, port: 0 });
  return { port: (fastify.server.address() as AddressInfo).port, close: () => fastify.close() };
}

/** Bundles a worker, and runs it in workerd without Node compatibility. */
export async function serveWorker(entry: string, bindings = {}): Promise<Server> {
  const [{ build }, { Miniflare }] = await Promise.all([import("esbuild"), import("miniflare")]);
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    format: "esm",
    write: false,
    logLevel: "error",
  });
  const miniflare = new Miniflare({
    // As a list, the modules are not searched for imports, of which the pool has one for Node.
    modules: [{ type: "ESModule", path: "worker.js", contents: outputFiles[0].text }],
    compatibilityDate: "2026-04-01",
    cf: false,
    host: HOST,
    bindings,
  });
  return { port: Number((await miniflare.ready).port), close: () => miniflare.dispose() };
}

function startExpress(app: App): Promise<Server> {
  const server = express().get("/state", (_, response) => void response.json(app.state));
  for (const [path, { consumes, answers, ...options }] of Object.entries(app.routes)) {
    server.all(path, async (request, _, next) => {
      if (consumes) await text(request);
      if (answers) app.log.push("arrived");
      next();
    });
    const middleware = expressBody({
      ...options,
      onError: answers
        ? (error, _, response) => response.status(OWN_STATUS).json(app.ownAnswer(error))
        : undefined,
    });
    server.all(path, middleware, ({ body }, response) => void response.json({ body }));
  }
  const onFault: ErrorRequestHandler = (_error, _request, response, _next) =>
    void response.status(500).json({ own: "fault" });
  return serveNode(server.use(onFault));
}

function startFastify(app: App): Promise<Server> {
  return serveFastify((fastify) => {
    fastify.get("/state", () => app.state);
    fastify.setErrorHandler((_error, _request, reply) => reply.code(500).send({ own: "fault" }));
    for (const [path, { consumes, answers, ...options }] of Object.entries(app.routes)) {
      fastify.register(async (scope) => {
        scope.addHook("onRequest", async ({ raw }) => {
          if (consumes) await text(raw);
          if (answers) app.log.push("arrived");
        });
        await scope.register(fastifyBody, {
          ...options,
          onError: answers
            ? (error, _, reply) => reply.code(OWN_STATUS).send(app.ownAnswer(error))
            : undefined,
        });
        scope.all(path, ({ body }) => ({ body }));
      });
    }
  });
}

function local(
  name: string,
  isAdapter: boolean,
  serve: (app: App) => Server | Promise<Server>,
): ServerKind {
  async function start(): Promise<Server> {
    const app = new App();
    const { port, close } = await serve(app);
    return { port, close: () => Promise.all([close(), app.close()]) };
  }
  return { name, start, isAdapter, hasThreads: true };
}

function edge(name: string, APP: string): ServerKind {
  const start = (): Promise<Server> => serveWorker("test/support/edge_worker.ts", { APP });
  return { name, start, isAdapter: APP === "hono", hasThreads: false };
}

export const SERVERS: ServerKind[] = [
  ...RUNTIME === "Node" ? [edge("workerd", "plain"), edge("Hono on workerd", "hono")] : [
    local(`${RUNTIME}.serve`, false, (app) => serveFetch(plainHandler(app))),
    local(`Hono on ${RUNTIME}.serve`, true, (app) => serveFetch(honoHandler(app))),
  ],
  local("Express", true, startExpress),
  local("Fastify", true, startFastify),
];
