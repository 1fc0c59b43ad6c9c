// Checked by `deno check`, and never run.
import type { Buffer } from "node:buffer";
import express from "express";
import Fastify from "fastify";
import { Hono } from "hono";
import { jsonBody as expressBody } from "jsonmend/express";
import { jsonBody as fastifyBody } from "jsonmend/fastify";
import { jsonBody as honoBody, type JsonBodyOptions } from "jsonmend/hono";
import { parseRequest } from "jsonmend/http";
import * as v from "valibot";
import { z } from "zod";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends (<T>() => T extends B ? 1 : 2) ? true
  : false;

/** `typeOf(value).is<T>(true)` compiles only if the value has exactly the type `T`. */
declare function typeOf<Actual>(
  value: Actual,
): { is<Expected>(proof: Same<Actual, Expected>): void };

declare const request: Request;
const schema = v.object({ id: v.pipe(v.string(), v.transform(Number)) });
const zod = z.object({ id: z.string().transform(Number) });

typeOf(await parseRequest(request)).is<unknown>(true);
typeOf(await parseRequest(request, { schema })).is<{ id: number }>(true);
typeOf(await parseRequest(request, { schema, fallback: null })).is<{ id: number } | null>(true);

new Hono()
  .post("/", honoBody(), (c) => {
    typeOf(c.get("body")).is<unknown>(true);
    return c.text("");
  })
  .post("/:name", honoBody({ schema }), (c) => {
    typeOf(c.get("body")).is<{ id: number }>(true);
    typeOf(c.req.param("name")).is<string>(true);
    return c.text("");
  });

new Hono<{ Variables: { user: string } }>()
  .post("/", honoBody({ schema: zod, fallback: null, onError: (_, c) => c.text("") }), (c) => {
    typeOf(c.var.body).is<{ id: number } | null>(true);
    typeOf(c.var.user).is<string>(true);
    return c.text("");
  });

const app = express().use(expressBody());
app.post("/", expressBody(), ({ body }) => typeOf(body).is<unknown>(true));
app.post("/", expressBody({ schema }), ({ body }) => typeOf(body).is<{ id: number }>(true));
app.post(
  "/",
  expressBody({ schema: zod, fallback: null }),
  ({ body }) => typeOf(body).is<{ id: number } | null>(true),
);
app.post("/:name", expressBody({ schema }), ({ params }) => typeOf(params.name).is<string>(true));

Fastify().register(fastifyBody).register(fastifyBody, { schema, onError: (error) => error.code });

type Id = { id: number };
declare const flag: boolean;
declare const shared: JsonBodyOptions<Id>;

new Hono()
  .post("/", honoBody({ schema, optional: true }), (c) => {
    typeOf(c.get("body")).is<Id | undefined>(true);
    // @ts-expect-error: only with `raw`.
    c.get("rawBody");
    return c.text("");
  })
  .post(
    "/",
    honoBody({ schema, raw: true, onError: (error, c) => c.text(error.code) }),
    async (c) => {
      typeOf(c.get("body")).is<Id>(true);
      return c.body(await crypto.subtle.digest("SHA-256", c.get("rawBody")));
    },
  )
  .post("/", honoBody({ schema, raw: true, optional: flag }), (c) => {
    typeOf(c.get("body")).is<Id | undefined>(true);
    typeOf(c.get("rawBody")).is<Uint8Array<ArrayBuffer>>(true);
    return c.text("");
  })
  .post("/", honoBody({ schema, raw: true, otherTypes: "pass" }), (c) => {
    typeOf(c.get("body")).is<Id | undefined>(true);
    typeOf(c.get("rawBody")).is<Uint8Array<ArrayBuffer> | undefined>(true);
    return c.text("");
  })
  .post("/", honoBody({ schema, optional: false, otherTypes: "refuse" }), (c) => {
    typeOf(c.get("body")).is<Id>(true);
    return c.text("");
  })
  .post("/", honoBody<Id>({ optional: true }), (c) => {
    typeOf(c.get("body")).is<Id | undefined>(true);
    return c.text("");
  })
  .post("/", honoBody(shared), (c) => {
    typeOf(c.get("body")).is<Id>(true);
    return c.text("");
  });

app.post(
  "/",
  expressBody({ schema, optional: true }),
  ({ body }) => typeOf(body).is<Id | undefined>(true),
);
app.post("/", expressBody({ schema, optional: false }), ({ body }) => typeOf(body).is<Id>(true));
app.post(
  "/",
  expressBody({ schema, otherTypes: "pass" }),
  ({ body }) => typeOf(body).is<unknown>(true),
);

// What the manual tells an app to declare.
declare module "express-serve-static-core" {
  interface Request {
    rawBody?: Buffer;
  }
}
declare module "fastify" {
  interface FastifyRequest {
    rawBody?: Buffer;
  }
}
app.post(
  "/",
  expressBody({ raw: true }),
  ({ rawBody }) => typeOf(rawBody).is<Buffer | undefined>(true),
);
Fastify().register(fastifyBody, { raw: true, optional: true, otherTypes: "pass" })
  .post("/", ({ rawBody }) => typeOf(rawBody).is<Buffer | undefined>(true));

// @ts-expect-error: only the adapters let requests pass.
parseRequest(request, { optional: true });
// @ts-expect-error: not an option.
honoBody({ raw: true, limit: 1 });
// @ts-expect-error: only the adapters answer errors.
parseRequest(request, { onError() {} });
// @ts-expect-error: Hono needs a response.
honoBody({ onError() {} });
// @ts-expect-error: not an option.
Fastify().register(fastifyBody, { bodyLimit: 1 });
