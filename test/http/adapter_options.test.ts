// `raw`, `optional` and `otherTypes`, which mean the same in every adapter.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { describe, it } from "node:test";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { Hono } from "hono";
import { jsonBody as expressBody } from "jsonmend/express";
import { jsonBody as fastifyBody } from "jsonmend/fastify";
import { type AdapterOptions, type BodyOptions, jsonBody as honoBody } from "jsonmend/hono";
import { createPool } from "jsonmend/pool";
import { shape } from "jsonmend/schema";
import { serveFastify, serveNode, type Server } from "../support/servers.ts";
import { BARE, coded, EXPRESSES, outcomesOf, serveHono, typed } from "./loopback.ts";

type Options = BodyOptions<unknown, unknown> & AdapterOptions;
type Start = (options: Options) => Server | Promise<Server>;

const hex = (bytes: string | Uint8Array): string => Buffer.from(bytes).toString("hex");
const echo = ({ body, rawBody }: { body: unknown; rawBody?: Uint8Array }): string =>
  JSON.stringify({ body, raw: rawBody && hex(rawBody) });

/** Each app echoes what it gets, and reads plain text in its framework's own way. */
const ADAPTERS: Record<string, Start> = {
  ...Object.fromEntries(
    Object.entries(EXPRESSES).map(([name, express]): [string, Start] => [
      name,
      (options) =>
        serveNode(
          express().use(expressBody(options), express.text())
            .use((request, response) => void response.send(echo(request))),
        ),
    ]),
  ),
  Fastify: (options) => serveFastify((app) => app.register(fastifyBody, options).post("/", echo)),
  Hono: (options) =>
    serveHono(new Hono().post("/", honoBody(options as Options & { raw: true }), async (c) => {
      const isText = c.req.header("content-type") === "text/plain";
      const body = isText ? await c.req.raw.text() : c.get("body");
      return c.text(echo({ body, rawBody: c.get("rawBody") }));
    })),
};

for (const [name, start] of Object.entries(ADAPTERS)) {
  describe(`the options in ${name}`, () => {
    it("raw keeps the bytes from after decompression and before anything else", async () => {
      const text = "\ufeff [ 'é', ] ";
      const latin1 = Uint8Array.of(34, 0xe9, 34);
      const outcomes = await outcomesOf(
        start({ raw: true, repair: true }),
        { body: text },
        { chunks: [...text] },
        coded("gzip", gzipSync(text)),
        typed("application/json; charset=latin1", latin1),
      );
      assert.deepEqual(outcomes, [
        ...Array(3).fill(`200 {"body":["é"],"raw":"${hex(text)}"}`),
        '200 {"body":"é","raw":"22e922"}',
      ]);
    });

    it("raw keeps the bytes that a worker has parsed", async () => {
      const pool = createPool({ size: 1, threshold: 0 });
      const outcomes = await outcomesOf(start({ raw: true, pool }), { body: "[1]" })
        .finally(() => pool.close());
      assert.deepEqual(outcomes, ['200 {"body":[1],"raw":"5b315d"}']);
    });

    it("keeps no bytes without raw", async () => {
      assert.deepEqual(await outcomesOf(start({}), { body: "1" }), ['200 {"body":1}']);
    });

    it("optional lets through no body, but no bad one", async () => {
      const outcomes = await outcomesOf(
        start({ optional: true, raw: true, schema: shape("number"), fallback: 0 }),
        {},
        { headers: BARE },
        { chunks: [] },
        coded("gzip", ""),
        typed("text/csv", ""),
      );
      assert.deepEqual(outcomes, Array(5).fill('200 {"raw":""}'));
      const others = await outcomesOf(
        start({ optional: true, schema: shape("number") }),
        { headers: BARE },
        { body: "1" },
        { body: " " },
        { body: "null" },
        typed("text/csv", "1"),
      );
      assert.deepEqual(others, [
        "200 {}",
        '200 {"body":1}',
        "400 NO_JSON",
        "422 SCHEMA_MISMATCH",
        "415 UNSUPPORTED_MEDIA_TYPE",
      ]);
    });

    it("otherTypes leaves text to the next parser, and goes on guarding JSON", async () => {
      const outcomes = await outcomesOf(
        start({ otherTypes: "pass", maxBytes: 20 }),
        typed("text/plain", "longer than the limit for JSON"),
        typed("application/ld+json", "[1]"),
        typed("Application/JSON", '{"__proto__": 1}'),
        typed("application/json; charset=unknown", "1"),
        coded("compress", "1"),
        {},
      );
      assert.deepEqual(outcomes, [
        '200 {"body":"longer than the limit for JSON"}',
        '200 {"body":[1]}',
        "400 FORBIDDEN_KEY",
        "415 UNSUPPORTED_MEDIA_TYPE",
        "415 UNSUPPORTED_MEDIA_TYPE",
        "400 NO_JSON",
      ]);
    });

    it("otherTypes passes on a request with neither type nor body", async () => {
      const [outcome] = await outcomesOf(start({ otherTypes: "pass" }), { headers: BARE });
      assert.match(outcome, /^200 /);
    });

    if (name !== "Hono") {
      it("reads Brotli at either end of maxBytes", async () => {
        const sent = coded("br", brotliCompressSync("1"));
        assert.deepEqual(await outcomesOf(start({ maxBytes: Infinity }), sent), ['200 {"body":1}']);
        assert.deepEqual(await outcomesOf(start({ maxBytes: 0 }), sent), ["413 TOO_LARGE"]);
      });
    }

    it("refuses a wrong value of each", async () => {
      for (const options of [{ raw: 1 }, { optional: "yes" }, { otherTypes: true }]) {
        await assert.rejects(async () => await start(options as never), TypeError);
      }
    });
  });
}
