// Checked by `deno check`, and never run.
import express from "express";
import Fastify from "fastify";
import { Hono } from "hono";
import { jsonBody as expressBody } from "jsonmend/express";
import { jsonBody as fastifyBody } from "jsonmend/fastify";
import { jsonBody as honoBody } from "jsonmend/hono";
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

// @ts-expect-error: only the adapters answer errors.
parseRequest(request, { onError() {} });
// @ts-expect-error: Hono needs a response.
honoBody({ onError() {} });
// @ts-expect-error: not an option.
Fastify().register(fastifyBody, { bodyLimit: 1 });
