// The middleware among Hono's own readers of a body.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { gzipSync } from "node:zlib";
import { type Context, Hono, type MiddlewareHandler } from "hono";
import { cloneRawRequest } from "hono/request";
import { validator } from "hono/validator";
import type { JsonError } from "jsonmend";
import { jsonBody } from "jsonmend/hono";
import { problemResponse } from "jsonmend/http";
import { shape } from "jsonmend/schema";
import { encode } from "../support/bytes.ts";
import { coded, outcomesOf, post, serveHono, typed, withServer } from "./loopback.ts";

const UNSAFE = '{"a": 1, "__proto__": 2}';
const echo = (c: Context): Response => c.json(c.get("body"));

function reading(way: "text" | "json" | "arrayBuffer" | "blob"): MiddlewareHandler {
  return async (c, next) => {
    await c.req[way]().catch(() => {});
    await next();
  };
}

describe("Hono's readers after the middleware", () => {
  it("get the guarded value from json() and from a validator", async () => {
    const app = new Hono().post(
      "/",
      jsonBody({ repair: true, unsafeKeys: "remove" }),
      validator("json", (value) => value),
      async (c) => c.json([await c.req.json(), c.req.valid("json")]),
    );
    const outcomes = await outcomesOf(
      serveHono(app),
      { body: UNSAFE },
      { body: "{a: 1,}" },
      coded("gzip", gzipSync(UNSAFE)),
      typed("application/json; charset=utf-16le", encode(UNSAFE, "utf-16le")),
    );
    assert.deepEqual(outcomes, Array(4).fill('200 [{"a":1},{"a":1}]'));
  });

  it("get from json() what JSON text cannot hold", async () => {
    const app = new Hono().post(
      "/",
      jsonBody({ bigIntegers: "bigint" }),
      async (c) => c.text(`${await c.req.json()}`),
    );
    const body = "12345678901234567891";
    assert.deepEqual(await outcomesOf(serveHono(app), { body }), [`200 ${body}`]);
  });

  it("get the decompressed bytes in every other way", async () => {
    const app = new Hono().post("/", jsonBody({ repair: true }), async (c) => {
      const copy = await cloneRawRequest(c.req);
      const texts = [
        await c.req.text(),
        new TextDecoder().decode(await c.req.arrayBuffer()),
        await (await c.req.blob()).text(),
        await copy.text(),
      ];
      return c.text(`${texts.join("|")} ${copy.headers.get("content-encoding")}`);
    });
    const outcomes = await outcomesOf(
      serveHono(app),
      { body: "[1,]" },
      { chunks: [..."[1,]"] },
      coded("gzip", gzipSync("[1,]")),
    );
    assert.deepEqual(outcomes, Array(3).fill("200 [1,]|[1,]|[1,]|[1,] null"));
  });

  it("cannot get a refused value from json()", async () => {
    const onError = async (_: JsonError, c: Context): Promise<Response> =>
      c.text(await c.req.json().catch(({ code }) => code));
    const app = new Hono().post("/", jsonBody({ onError }));
    assert.deepEqual(await outcomesOf(serveHono(app), { body: UNSAFE }), ["200 FORBIDDEN_KEY"]);
  });

  it("can read a form that was passed on, but not unguarded JSON under another type", async () => {
    const app = new Hono().use(jsonBody({ otherTypes: "pass" }))
      .post("/form", async (c) => c.json(await c.req.parseBody()))
      .post("/", async (c) => c.json(await c.req.json()))
      .onError((error) => problemResponse(error));
    const outcomes = await outcomesOf(
      serveHono(app),
      typed("application/x-www-form-urlencoded", "a=1", "/form"),
      typed("text/plain", "[1]"),
      typed("text/plain", UNSAFE),
    );
    assert.deepEqual(outcomes, ['200 {"a":"1"}', "200 [1]", "400 FORBIDDEN_KEY"]);
  });

  it("may be the middleware again, with other options", async () => {
    const app = new Hono().use(jsonBody()).post("/", jsonBody({ schema: shape(["number"]) }), echo);
    const outcomes = await outcomesOf(
      serveHono(app),
      { body: "[1]" },
      coded("gzip", gzipSync("[1]")),
      { body: "{}" },
    );
    assert.deepEqual(outcomes, ["200 [1]", "200 [1]", "422 SCHEMA_MISMATCH"]);
  });
});

describe("Hono's readers before the middleware", () => {
  for (const way of ["text", "json", "arrayBuffer", "blob"] as const) {
    it(`leave the body to it, guards and all: ${way}()`, async () => {
      const app = new Hono().post(
        "/",
        reading(way),
        jsonBody({ repair: true, raw: true, maxBytes: 30 }),
        async (c) => c.json([await c.req.json(), c.get("rawBody").length]),
      );
      const outcomes = await outcomesOf(
        serveHono(app),
        { body: '["é",]' },
        { body: '\ufeff"\ufffd"' },
        { body: UNSAFE },
        { chunks: ["1".padEnd(31)] },
        coded("gzip", gzipSync("[1]")),
        typed("application/json; charset=latin1", Uint8Array.of(34, 0xe9, 34)),
      );
      const keepsBytes = way === "arrayBuffer" || way === "blob";
      assert.deepEqual(outcomes, [
        '200 [["é"],7]',
        '200 ["\ufffd",8]',
        "400 FORBIDDEN_KEY",
        "413 TOO_LARGE",
        keepsBytes ? "200 [[1],3]" : "400 INVALID_INPUT",
        keepsBytes ? '200 ["é",3]' : "400 INVALID_INPUT",
      ]);
    });
  }

  it("leave nothing if they go around the cache", async () => {
    const app = new Hono().use((c, next) => c.req.raw.text().then(next)).post(
      "/",
      jsonBody(),
      echo,
    );
    assert.deepEqual(await outcomesOf(serveHono(app), { body: "1" }), ["400 INVALID_INPUT"]);
  });
});

describe("an error's answer in Hono", () => {
  const ways = {
    "the problem details": undefined,
    "a response of onError's own": (error: JsonError) => problemResponse(error),
    "one that onError makes with the context": (_: JsonError, c: Context) => c.json({}, 400),
  };
  for (const [what, onError] of Object.entries(ways)) {
    it(`keeps what c.header() has set: ${what}`, async () => {
      const app = new Hono().use((c, next) => {
        c.header("x-request-id", "7");
        c.header("content-type", "text/html");
        for (const cookie of ["a=1", "b=2"]) c.header("set-cookie", cookie, { append: true });
        return next();
      }).post("/", jsonBody({ onError }));
      const { status, headers } = await withServer(serveHono(app), (server) => post(server, "["));
      assert.deepEqual([status, headers.get("x-request-id")], [400, "7"]);
      assert.deepEqual(headers.getSetCookie(), ["a=1", "b=2"]);
      assert.match(headers.get("content-type")!, /json/);
    });
  }
});
