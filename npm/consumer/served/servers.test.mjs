// Each framework's habits beside the installed adapters, imported and required.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createRequire } from "node:module";
import { describe, it } from "node:test";
import { brotliCompressSync, gzipSync } from "node:zlib";

const HOST = "127.0.0.1";
const BODY = '{"name":"Zoë"}';
const LOADERS = { imported: (name) => import(name), required: createRequire(import.meta.url) };

function post(port, path, body, headers = {}) {
  return fetch(`http://${HOST}:${port}${path}`, {
    method: "POST",
    headers: { "content-type": "application/json", connection: "close", ...headers },
    body,
  });
}

async function outcome(answer) {
  const response = await answer;
  const text = await response.text();
  return response.ok ? text : response.status;
}

async function portOf(server, test) {
  test.after(() => server.close());
  await once(server, "listening");
  return server.address().port;
}

for (const [how, load] of Object.entries(LOADERS)) {
  const defaultOf = async (name) => (await load(name)).default ?? load(name);

  describe(`Express, ${how}`, () => {
    for (const version of ["express", "express-4"]) {
      it(`stands before the parsers of ${version}`, async (test) => {
        const [express, { jsonBody }] = [await defaultOf(version), await load("jsonmend/express")];
        const app = express()
          .use(jsonBody({ repair: true, raw: true, optional: true, otherTypes: "pass" }))
          .use(express.json(), express.urlencoded({ extended: false }))
          .post("/", (req, res) => res.json(req.body))
          .post("/raw", (req, res) => res.send(req.rawBody));
        const port = await portOf(app.listen(0, HOST), test);
        const form = { "content-type": "application/x-www-form-urlencoded" };
        const latin = { "content-type": "application/json; charset=iso-8859-1" };
        const brotli = { "content-encoding": "br" };

        assert.equal(await outcome(post(port, "/", "{name: 'Zoë'}")), BODY);
        assert.equal(await outcome(post(port, "/raw", "{a: 1}")), "{a: 1}");
        assert.equal(await outcome(post(port, "/raw", "")), "");
        assert.equal(await outcome(post(port, "/", "name=Zo%C3%AB", form)), BODY);
        assert.equal(await outcome(post(port, "/", BODY, latin)), BODY);
        assert.equal(await outcome(post(port, "/", brotliCompressSync(BODY), brotli)), BODY);
        const refusal = await post(port, "/", BODY, { "content-encoding": "compress" });
        assert.equal(await outcome(refusal), 415);
        assert.match(refusal.headers.get("accept-encoding"), /gzip.*br/);
      });
    }
  });

  describe(`Fastify, ${how}`, () => {
    async function serve(test, setUp) {
      const app = (await defaultOf("fastify"))();
      await setUp(app, (await load("jsonmend/fastify")).jsonBody);
      test.after(() => app.close());
      await app.listen({ host: HOST, port: 0 });
      return app.server.address().port;
    }
    const echo = (request) => request.body;

    it("keeps a route's schema and limit, and the app's own parser", async (test) => {
      const content = { "application/json": { schema: { type: "object", required: ["name"] } } };
      const port = await serve(test, async (app, jsonBody) => {
        app.addContentTypeParser("*", { parseAs: "string" }, (_, text, done) => done(null, text));
        await app.register(jsonBody, { repair: true });
        app.post("/", { schema: { body: { content } } }, echo);
        app.post("/small", { bodyLimit: 8 }, echo);
      });

      assert.equal(await outcome(post(port, "/", "{name: 'Zoë'}")), BODY);
      assert.equal(await outcome(post(port, "/", "{}")), 400);
      const other = { "content-type": "application/x+json" };
      assert.equal(await outcome(post(port, "/", "{}", other)), 415);
      assert.equal(await outcome(post(port, "/small", BODY)), 413);
      assert.equal(
        await outcome(post(port, "/small", "a,b", { "content-type": "text/csv" })),
        "a,b",
      );
    });

    it("works beside @fastify/compress", async (test) => {
      const port = await serve(test, async (app, jsonBody) => {
        await app.register(await defaultOf("@fastify/compress"));
        await app.register(jsonBody, { repair: true });
        app.post("/", echo);
      });
      const zipped = post(port, "/", gzipSync("{name: 'Zoë'}"), { "content-encoding": "gzip" });
      assert.equal(await outcome(zipped), BODY);
    });

    it("lets the default error handler answer with the error's status", async (test) => {
      const port = await serve(test, async (app, jsonBody) => {
        const onError = (error) => Promise.reject(error);
        await app.register(jsonBody, { maxBytes: 8, onError });
        app.post("/", echo);
      });
      assert.equal(await outcome(post(port, "/", BODY)), 413);
    });
  });

  describe(`Hono, ${how}`, () => {
    it("shares the body cache, and keeps the headers of an error", async (test) => {
      const [{ Hono }, { validator }, { serve }, { jsonBody }] = await Promise.all(
        ["hono", "hono/validator", "@hono/node-server", "jsonmend/hono"].map((name) => load(name)),
      );
      const lenient = jsonBody({ repair: true });
      const readFirst = async (c, next) => {
        c.header("x-length", String((await c.req.text()).length));
        await next();
      };
      const app = new Hono()
        .post("/json", lenient, async (c) => c.json(await c.req.json()))
        .post(
          "/valid",
          lenient,
          validator("json", (value) => value),
          (c) => c.json(c.req.valid("json")),
        )
        .post("/late", readFirst, jsonBody(), (c) => c.json(c.get("body")));
      const port = await portOf(serve({ fetch: app.fetch, hostname: HOST, port: 0 }), test);

      assert.equal(await outcome(post(port, "/json", "{name: 'Zoë'}")), BODY);
      assert.equal(await outcome(post(port, "/valid", "{name: 'Zoë'}")), BODY);
      assert.equal(await outcome(post(port, "/late", BODY)), BODY);
      const refusal = await post(port, "/late", "{]");
      assert.equal(await outcome(refusal), 400);
      assert.equal(refusal.headers.get("x-length"), "2");
    });
  });
}
