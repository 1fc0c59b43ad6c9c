// Starts one app on loopback, asks it, and closes it.
import { Buffer } from "node:buffer";
import { createRequire } from "node:module";
import { buffer } from "node:stream/consumers";
import express from "express";
import type { Hono } from "hono";
import { send, type Sent } from "../support/client.ts";
import { HOST, RUNTIME, serveNode, type Server } from "../support/servers.ts";

export const EXPRESSES: Record<string, typeof express> = {
  "Express 4": createRequire(import.meta.url)("express4"),
  "Express 5": express,
};

/** The headers of a request with no body at all. */
export const BARE = { "content-type": undefined, "content-length": undefined };

export const typed = (type: string | undefined, body: Sent["body"], path = "/"): Sent => ({
  path,
  headers: { "content-type": type },
  body,
});

export const coded = (coding: string, body: Sent["body"], path = "/"): Sent => ({
  path,
  headers: { "content-encoding": coding },
  body,
});

interface BunGlobal {
  serve(options: object): { port: number; stop(force: boolean): unknown };
}

/** On the runtime's own server. Node has none for Web requests, so there they are converted. */
export function serveHono({ fetch }: Pick<Hono, "fetch">): Server | Promise<Server> {
  const address = { hostname: HOST, port: 0 };
  if (RUNTIME === "Deno") {
    const server = Deno.serve({ ...address, onListen() {} }, fetch);
    return { port: server.addr.port, close: () => server.shutdown() };
  }
  if (RUNTIME === "Bun") {
    const server = (globalThis as unknown as { Bun: BunGlobal }).Bun.serve({ ...address, fetch });
    return { port: server.port, close: () => server.stop(true) };
  }
  return serveNode(async (request, response) => {
    const init = { method: request.method, headers: request.headers, body: await buffer(request) };
    const answer = await fetch(new Request(`http://${HOST}${request.url}`, init as RequestInit));
    response.writeHead(answer.status, [...answer.headers].flat());
    response.end(Buffer.from(await answer.arrayBuffer()));
  });
}

export async function withServer<T>(
  starting: Server | Promise<Server>,
  use: (server: Server) => Promise<T>,
): Promise<T> {
  const server = await starting;
  try {
    return await use(server);
  } finally {
    await server.close();
  }
}

/** The status and text of the answer to each request. */
export function answersOf(
  starting: Server | Promise<Server>,
  ...requests: Sent[]
): Promise<string[]> {
  return withServer(starting, async ({ port }) => {
    const answers = await Promise.all(requests.map((sent) => send(port, sent)));
    return answers.map(({ status, text }) => `${status} ${text}`);
  });
}

/** The same, with only the code of an error. */
export async function outcomesOf(
  starting: Server | Promise<Server>,
  ...requests: Sent[]
): Promise<string[]> {
  const answers = await answersOf(starting, ...requests);
  return answers.map((answer) => answer.replace(/^([45]\d\d) .*"code":"(\w+)".*/s, "$1 $2"));
}

/** For the status and the headers of an answer. */
export async function post(
  { port }: Server,
  body: string,
  headers: Record<string, string> = {},
  path = "/",
): Promise<Response> {
  const response = await fetch(`http://${HOST}:${port}${path}`, {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    body,
  });
  await response.arrayBuffer();
  return response;
}
