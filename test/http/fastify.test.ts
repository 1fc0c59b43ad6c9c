// The plugin among Fastify's own validation, parsers and limits, and beside @fastify/compress.
import assert from "node:assert/strict";
import type { AddressInfo } from "node:net";
import { describe, it } from "node:test";
import { brotliCompressSync, gzipSync } from "node:zlib";
import compress from "@fastify/compress";
import Fastify, { type FastifyInstance } from "fastify";
import { jsonBody, type JsonBodyOptions } from "jsonmend/fastify";
import { createPool } from "jsonmend/pool";
import { open, until, wireOf } from "../support/client.ts";
import { HOST, serveFastify, type Server } from "../support/servers.ts";
import { BARE, coded, outcomesOf, post, typed, withServer } from "./loopback.ts";

type Step = (app: FastifyInstance) => unknown;

const MIB = 1 << 20;
const UNSUPPORTED = "415 UNSUPPORTED_MEDIA_TYPE";
const echo = ({ body }: { body: unknown }): string => JSON.stringify({ body });
const plugin = (options: JsonBodyOptions = {}): Step => (app) => app.register(jsonBody, options);
const ownParser = (type: string | RegExp): Step => (app) =>
  app.addContentTypeParser(type, { parseAs: "string" }, (_, __, done) => done(null, "own"));

function serve(...steps: Step[]): Promise<Server> {
  return serveFastify(async (app) => {
    for (const step of steps) await step(app);
    app.post("/", echo);
  });
}

describe("a Fastify route with a schema for each content type", () => {
  const route = (...types: string[]): Step => (app) => {
    const schema = { type: "object", required: ["id"] };
    const content = Object.fromEntries(types.map((type) => [type, { schema }]));
    app.post("/typed", { schema: { body: { content } } }, echo);
  };
  const misfit = (type: string) => typed(type, "{}", "/typed");

  it("validates the types that it lists, however they are spelled", async () => {
    const types = [
      "application/json",
      "APPLICATION/Json ; v=1",
      "application/LD+json;charset=utf-8",
    ];
    const outcomes = await outcomesOf(
      serve(plugin(), route("application/json", "application/ld+json")),
      ...types.map(misfit),
      typed("application/ld+json", '{"id": 1}', "/typed"),
    );
    assert.deepEqual(outcomes, [
      ...Array(3).fill("400 FST_ERR_VALIDATION"),
      '200 {"body":{"id":1}}',
    ]);
  });

  it("refuses an unlisted type even for an empty body that may be missing", async () => {
    for (const options of [{ optional: true }, { fallback: {} }]) {
      const outcomes = await outcomesOf(
        serve(plugin(options), route("application/json")),
        ...["application/x+json", "text/plain"].map((type) => typed(type, "", "/typed")),
      );
      assert.deepEqual(outcomes, [UNSUPPORTED, UNSUPPORTED]);
    }
  });

  it("refuses every JSON type that its validation would skip", async () => {
    const types = [
      "application/x+json",
      "text/x+JSON; v=1",
      "application/json; v",
      'application/json; v="',
    ];
    for (const other of [() => {}, ownParser("*"), plugin({ otherTypes: "pass", fallback: 1 })]) {
      const outcomes = await outcomesOf(
        serve(plugin(), other, route("application/json")),
        ...types.map(misfit),
        { ...misfit("application/x+json"), chunks: ["{}"] },
      );
      assert.deepEqual(outcomes, Array(5).fill(UNSUPPORTED));
    }
  });

  it("refuses application/json too, unless Fastify can find it in the list", async () => {
    for (const listed of ["application/ld+json", "Application/JSON"]) {
      const outcomes = await outcomesOf(serve(plugin(), route(listed)), misfit("application/json"));
      assert.deepEqual(outcomes, [UNSUPPORTED]);
    }
  });

  it("differs from a route with one schema, which validates any JSON type", async () => {
    const body = { type: "object", required: ["id"] };
    const server = serve(plugin(), (app) => void app.post("/typed", { schema: { body } }, echo));
    assert.deepEqual(await outcomesOf(server, misfit("application/x+json")), [
      "400 FST_ERR_VALIDATION",
    ]);
  });
});

describe("a Fastify app's own parsers", () => {
  for (const when of ["before", "after"]) {
    const beside = (step: Step): Promise<Server> =>
      when === "before" ? serve(step, plugin()) : serve(plugin(), step);

    it(`keep all but JSON with a * that is added ${when} the plugin`, async () => {
      const outcomes = await outcomesOf(
        beside(ownParser("*")),
        typed("text/csv", "a"),
        typed(undefined, "a"),
        { body: "[1]" },
        typed("application/ld+json", '{"__proto__": 1}'),
      );
      const own = '200 {"body":"own"}';
      assert.deepEqual(outcomes, [own, own, '200 {"body":[1]}', "400 FORBIDDEN_KEY"]);
    });

    it(`keep a +json type that is named ${when} the plugin`, async () => {
      for (const type of ["application/own+json", /^application\/own\+json/]) {
        const outcomes = await outcomesOf(
          beside(ownParser(type)),
          typed("application/own+json", "1"),
          typed("application/ld+json", "1"),
        );
        assert.deepEqual(outcomes, ['200 {"body":"own"}', '200 {"body":1}']);
      }
    });
  }

  it("keep their * in an inner scope that registers the plugin", async () => {
    const server = serve(
      ownParser("*"),
      (app) => app.register((inner) => inner.register(jsonBody).post("/inner", echo)),
    );
    assert.deepEqual(await outcomesOf(server, typed("text/csv", "a", "/inner")), [
      '200 {"body":"own"}',
    ]);
  });

  it("get text back in an inner scope that passes other types", async () => {
    const server = serve(
      plugin(),
      (app) =>
        app.register((inner) =>
          inner.register(jsonBody, { otherTypes: "pass" }).post("/inner", echo)
        ),
    );
    const outcomes = await outcomesOf(
      server,
      typed("text/plain", "a"),
      typed("text/plain", "a", "/inner"),
      typed("text/csv", "a", "/inner"),
    );
    assert.deepEqual(outcomes, [UNSUPPORTED, '200 {"body":"a"}', UNSUPPORTED]);
  });
});

describe("Fastify's bodyLimit", () => {
  const [FITS, TOO_LARGE] = ['200 {"body":1}', "413 TOO_LARGE"];
  const sized = (path: string, bytes: number) => ({ path, body: "1".padEnd(bytes) });

  async function limited(options: JsonBodyOptions): Promise<Server> {
    const app = Fastify({ bodyLimit: 20, forceCloseConnections: true });
    await app.register(jsonBody, options);
    app.post("/", echo).post("/small", { bodyLimit: 10 }, echo).post("/large", {
      bodyLimit: 2 * MIB,
    }, echo);
    await app.listen({ host: HOST, port: 0 });
    return { port: (app.server.address() as AddressInfo).port, close: () => app.close() };
  }

  it("is the limit, that of the route before that of the server", async () => {
    const outcomes = await outcomesOf(
      limited({}),
      sized("/", 20),
      sized("/", 21),
      sized("/small", 10),
      sized("/small", 11),
      coded("gzip", gzipSync("1".padEnd(11)), "/small"),
      {
        ...sized("/large", 2 * MIB),
        headers: { "content-type": "application/json; charset=utf-8" },
      },
    );
    assert.deepEqual(outcomes, [FITS, TOO_LARGE, FITS, TOO_LARGE, TOO_LARGE, FITS]);
  });

  it("holds in a pool", async () => {
    const pool = createPool({ size: 1 });
    const outcomes = await outcomesOf(limited({ pool }), sized("/large", 2 * MIB)).finally(() =>
      pool.close()
    );
    assert.deepEqual(outcomes, [FITS]);
  });

  it("gives way to maxBytes", async () => {
    const outcomes = await outcomesOf(
      limited({ maxBytes: 30 }),
      sized("/", 30),
      sized("/small", 30),
      sized("/large", 31),
    );
    assert.deepEqual(outcomes, [FITS, FITS, TOO_LARGE]);
  });
});

for (const when of ["before", "after"]) {
  describe(`@fastify/compress ${when} the plugin`, () => {
    const compressor: Step = (app) => app.register(compress, { threshold: 0 });
    const beside = (options: JsonBodyOptions): Promise<Server> =>
      when === "before" ? serve(compressor, plugin(options)) : serve(plugin(options), compressor);

    it("decompresses for it, under its guards and limits", async () => {
      const endlessName = [Uint8Array.of(0x1f, 0x8b, 8, 8, 0, 0, 0, 0, 0, 3), "a".repeat(5000)];
      const outcomes = await outcomesOf(
        beside({ repair: true, optional: true, maxBytes: 100 }),
        { body: "[1,]" },
        coded("gzip", gzipSync("[1,]")),
        coded("br", brotliCompressSync("[1,]")),
        { headers: { ...BARE, "content-encoding": "gzip" } },
        coded("gzip", gzipSync('{"__proto__": 1}')),
        coded("gzip", gzipSync(" ".repeat(8 * MIB))),
        { ...coded("gzip", ""), chunks: endlessName, stalls: true },
        coded("gzip", "not gzip"),
        coded("br", "not Brotli"),
        coded("gzip", gzipSync("[1]").subarray(0, -4)),
        {
          headers: { "content-type": "text/plain", "content-encoding": "gzip" },
          body: gzipSync("1"),
        },
      );
      assert.deepEqual(outcomes, [
        ...Array(3).fill('200 {"body":[1]}'),
        "200 {}",
        "400 FORBIDDEN_KEY",
        ...Array(2).fill("413 TOO_LARGE"),
        ...Array(3).fill("400 INVALID_ENCODING"),
        UNSUPPORTED,
      ]);
    });

    it("compresses its answers", async () => {
      await withServer(beside({}), async (server) => {
        const { status, headers } = await post(server, "[", { "accept-encoding": "gzip" });
        assert.deepEqual([status, headers.get("vary")], [400, "accept-encoding"]);
      });
    });

    it("does not hide that a client has left", async () => {
      const codes: string[] = [];
      await withServer(beside({ onError: ({ code }) => codes.push(code) }), async ({ port }) => {
        const socket = open(port);
        socket.end(
          wireOf({ ...coded("gzip", ""), chunks: [gzipSync("[1]").subarray(0, 12)], stalls: true }),
        );
        await until(() => codes.length > 0).finally(() => socket.destroy());
      });
      assert.deepEqual(codes, ["ABORTED"]);
    });
  });
}

it("Fastify's default error handler answers with the error's status", async () => {
  const rethrowing = plugin({ maxBytes: 5, onError: (error) => Promise.reject(error) });
  await withServer(serve(rethrowing), async (server) => {
    assert.equal((await post(server, "[1,]")).status, 400);
    assert.equal((await post(server, "[1, 2]")).status, 413);
    const { status, headers } = await post(server, "1", { "content-encoding": "compress" });
    assert.deepEqual([status, headers.get("accept-encoding")], [415, "gzip, deflate, br"]);
  });
});
