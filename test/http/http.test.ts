// What the table of servers.test.ts cannot reach: made-up requests, and each framework's own ways.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { createGunzip, gzipSync } from "node:zlib";
import express from "express";
import { JsonError } from "jsonmend";
import { jsonBody as expressBody } from "jsonmend/express";
import { jsonBody as fastifyBody } from "jsonmend/fastify";
import { jsonBody as honoBody } from "jsonmend/hono";
import { parseRequest, problemResponse } from "jsonmend/http";
import { shape } from "jsonmend/schema";
import { encode } from "../support/bytes.ts";
import { exchange, open, until } from "../support/client.ts";
import { serveFastify, serveNode } from "../support/servers.ts";
import { settle, watchedStream } from "../support/streams.ts";
import { answersOf, BARE } from "./loopback.ts";

function requestOf(body: unknown, headers: Record<string, string> = {}): Request {
  const init = {
    method: "POST",
    body,
    duplex: "half",
    headers: { "content-type": "application/json", ...headers },
  };
  return new Request("http://localhost/", init as RequestInit);
}

describe("parseRequest", () => {
  for (const length of [undefined, "0", "5", "-1", "many"]) {
    it(`stops reading at maxBytes when Content-Length is ${length}`, async () => {
      const watched = watchedStream(encode(" ".repeat(100)), 1000);
      const request = requestOf(watched.source, length ? { "content-length": length } : {});
      await assert.rejects(parseRequest(request, { maxBytes: 250 }), { code: "TOO_LARGE" });
      await settle();
      assert.ok(watched.pulls <= 5, `${watched.pulls} pulls`);
      assert.ok(watched.isReleased);
    });
  }

  it("checks the type of a body that claims to be empty", async () => {
    const request = requestOf("[1]", { "content-length": "0", "content-type": "text/plain" });
    await assert.rejects(parseRequest(request), { code: "UNSUPPORTED_MEDIA_TYPE" });
  });

  it("stops reading gzip that never gives a byte", async () => {
    const nameless = Uint8Array.of(0x1f, 0x8b, 8, 8, 0, 0, 0, 0, 0, 3);
    const endlessName = new Blob([nameless, "a".repeat(100_000)]);
    const request = requestOf(endlessName.stream(), { "content-encoding": "gzip" });
    await assert.rejects(parseRequest(request, { maxBytes: 100 }), { code: "TOO_LARGE" });
  });

  it("ends with ABORTED on a signal, and lets go of the body", async () => {
    const watched = watchedStream(encode("["), 1);
    const controller = new AbortController();
    const parsed = parseRequest(requestOf(watched.source), { signal: controller.signal });
    await settle();
    controller.abort();
    await assert.rejects(parsed, { code: "ABORTED" });
    await settle();
    assert.ok(watched.isReleased);
  });

  it("refuses a body that somebody else is reading", async () => {
    const request = requestOf("[1]");
    request.body!.getReader();
    await assert.rejects(parseRequest(request), { code: "INVALID_INPUT" });
  });

  it("prefers the charset to the encoding option", async () => {
    const options = { encoding: "latin1" };
    const labelled = requestOf('"é"', { "content-type": "application/json; charset=utf-8" });
    assert.equal(await parseRequest(labelled, options), "é");
    assert.equal(await parseRequest(requestOf(Uint8Array.of(34, 0xe9, 34)), options), "é");
  });

  it("throws a TypeError for a wrong option, as the adapters do when they are made", async () => {
    await assert.rejects(parseRequest(requestOf("1"), { timeout: -1 }), TypeError);
    assert.throws(() => honoBody({ pool: {} as never }), TypeError);
    assert.throws(() => expressBody({ limit: "1mb" } as never), TypeError);
    await assert.rejects(
      serveFastify((app) => app.register(fastifyBody, { maxBytes: -1 })),
      TypeError,
    );
  });
});

describe("problemResponse", () => {
  it("tells nothing of a fault of the server", async () => {
    for (const error of [new Error("secret"), "secret", new JsonError("WORKER_FAILED", "secret")]) {
      const response = problemResponse(error);
      assert.equal(response.status, 500);
      assert.doesNotMatch(await response.text(), /secret/);
    }
  });
});

describe("the Express middleware", () => {
  it("hands what onError throws or passes on to the app's error handler", async () => {
    const app = express()
      .post("/passes", expressBody({ onError: (error, _request, _response, next) => next(error) }))
      .post("/throws", expressBody({ onError: (error) => Promise.reject(error) }))
      .use((error: JsonError, _: unknown, response: express.Response, _next: unknown) => {
        response.send(error.code);
      });
    const answers = await answersOf(serveNode(app), { path: "/passes" }, { path: "/throws" });
    assert.deepEqual(answers, ["200 NO_JSON", "200 NO_JSON"]);
  });

  it("reads a request that was paused, or set to give text", async () => {
    const app = express()
      .use((request, _, next) => (request.setEncoding("utf8").pause(), next()))
      .use(expressBody(), ({ body }, response) => void response.json(body));
    assert.deepEqual(await answersOf(serveNode(app), { body: '"é"' }), ['200 "é"']);
  });

  it("refuses a body whose start somebody else has taken", async () => {
    const app = express()
      .use((request, _, next) => void request.once("data", () => (request.pause(), next())))
      .use(expressBody({ timeout: 1000 }));
    const [answer] = await answersOf(serveNode(app), { chunks: ["[1,"], stalls: true });
    assert.match(answer, /^400 .*INVALID_INPUT/);
  });

  it("hangs up on a client that never finishes a refused body", async () => {
    const server = await serveNode(express().use(expressBody({ maxBytes: 1 })));
    const socket = open(server.port);
    try {
      assert.equal((await exchange(socket, { chunks: ["[1,"], stalls: true })).status, 413);
      await assert.doesNotReject(until(() => socket.destroyed));
    } finally {
      socket.destroy();
      server.close();
    }
  });
});

describe("the Fastify plugin", () => {
  const echo = ({ body }: { body: unknown }): string => JSON.stringify({ body });

  it("gives an inner scope its own options", async () => {
    const server = serveFastify(async (app) => {
      await app.register(fastifyBody, {
        schema: shape("number"),
        onError: (_, __, reply) => reply.send("outer"),
      });
      app.post("/", echo).register(async (inner) => {
        await inner.register(fastifyBody, {
          repair: true,
          onError: (_, __, reply) => reply.send("inner"),
        });
        inner.all("/inner", echo);
      });
    });
    const answers = await answersOf(
      server,
      { body: "[1,]" },
      { path: "/inner", body: "[1,]" },
      { path: "/inner", body: "[1,]", headers: { "content-type": "application/ld+json" } },
      { path: "/inner", headers: BARE },
      { path: "/inner", headers: BARE, method: "DELETE" },
    );
    assert.deepEqual(answers, [
      "200 outer",
      '200 {"body":[1]}',
      '200 {"body":[1]}',
      "200 inner",
      "200 {}",
    ]);
  });

  it("leaves other parsers, other scopes and unknown routes alone", async () => {
    const server = serveFastify((app) => {
      app.post("/outside", echo).register(async (scope) => {
        await scope.register(fastifyBody);
        scope.addContentTypeParser(
          "text/csv",
          { parseAs: "string" },
          (_, text, done) => done(null, text),
        );
        scope.post("/", echo).setNotFoundHandler((_, reply) => reply.code(404).send("lost"));
      });
    });
    const answers = await answersOf(
      server,
      { body: "a,b", headers: { "content-type": "text/csv" } },
      { path: "/outside", body: "a", headers: { "content-type": "text/plain" } },
      { path: "/nowhere", body: "[1,]" },
    );
    assert.deepEqual(answers, ['200 {"body":"a,b"}', '200 {"body":"a"}', "404 lost"]);
  });

  it("sends what onError returns, and hands what it throws to the error handler", async () => {
    const server = serveFastify(async (app) => {
      app.setErrorHandler(({ code }: JsonError) => `handled ${code}`);
      await app.register(fastifyBody, {
        onError(error, { url }, reply) {
          if (url === "/throws") throw error;
          reply.code(error.status);
          return { code: error.code };
        },
      });
      app.post("/*", echo);
    });
    const [returned, thrown] = await answersOf(server, { path: "/returns" }, { path: "/throws" });
    assert.equal(returned, '400 {"code":"NO_JSON"}');
    assert.match(thrown, /handled NO_JSON$/);
  });

  it("does not decompress again what a hook has decompressed", async () => {
    const server = serveFastify(async (app) => {
      app.addHook("preParsing", ({ headers }, _, payload, done) => {
        const receivedEncodedLength = Number(headers["content-length"]);
        done(null, Object.assign(payload.pipe(createGunzip()), { receivedEncodedLength }));
      });
      await app.register(fastifyBody);
      app.post("/", echo);
    });
    const sent = { body: gzipSync("[1]"), headers: { "content-encoding": "gzip" } };
    assert.deepEqual(await answersOf(server, sent), ['200 {"body":[1]}']);
  });
});
