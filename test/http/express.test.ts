// The middleware among Express's own parsers and handlers.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { brotliCompressSync, gzipSync } from "node:zlib";
import type { RequestHandler } from "express";
import { jsonBody } from "jsonmend/express";
import { serveNode } from "../support/servers.ts";
import { answersOf, BARE, coded, EXPRESSES, post, typed, withServer } from "./loopback.ts";

const echo: RequestHandler = ({ body }, response) => void response.json({ body });

for (const [name, express] of Object.entries(EXPRESSES)) {
  describe(`the middleware in ${name}`, () => {
    it("is not undone by a later express.json()", async () => {
      const app = express().use(jsonBody({ repair: true, optional: true }), express.json(), echo);
      const answers = await answersOf(
        serveNode(app),
        { body: "[1,]" },
        { chunks: ["[1", ",]"] },
        coded("gzip", gzipSync("[1,]")),
        coded("br", brotliCompressSync("[1,]")),
        {},
        { headers: BARE },
      );
      assert.deepEqual(answers, [...Array(4).fill('200 {"body":[1]}'), "200 {}", "200 {}"]);
    });

    it("passes a form that is parsed before or after it", async () => {
      const parsers = [jsonBody({ otherTypes: "pass" }), express.urlencoded({ extended: false })];
      for (const order of [parsers, parsers.toReversed()]) {
        const answers = await answersOf(
          serveNode(express().use(...order, echo)),
          typed("application/x-www-form-urlencoded", "a=1"),
          { body: "[1]" },
        );
        assert.deepEqual(answers, ['200 {"body":{"a":"1"}}', '200 {"body":[1]}']);
      }
    });

    it("gives rawBody as a Buffer", async () => {
      const app = express().use(jsonBody({ raw: true }), (request, response) => {
        response.send(String(Reflect.get(request, "rawBody")));
      });
      assert.deepEqual(await answersOf(serveNode(app), { body: " [1] " }), ["200  [1] "]);
    });

    it("has the default error handler answer with the error's status", async () => {
      const app = express().set("env", "test")
        .use(jsonBody({ maxBytes: 5, onError: (error, _, __, next) => next(error) }));
      await withServer(serveNode(app), async (server) => {
        assert.equal((await post(server, "[1,]")).status, 400);
        assert.equal((await post(server, "[1, 2]")).status, 413);
        const { status, headers } = await post(server, "1", { "content-encoding": "compress" });
        assert.deepEqual([status, headers.get("accept-encoding")], [415, "gzip, deflate, br"]);
      });
    });
  });
}
