/**
 * Guarded JSON bodies for Hono.
 *
 * @example
 * ```ts
 * import { Hono } from "hono";
 * import { jsonBody } from "jsonmend/hono";
 *
 * new Hono().post("/", jsonBody(), (c) => c.json({ received: c.get("body") }));
 * ```
 *
 * @module
 */

import type { Context, MiddlewareHandler } from "hono";
import { JsonError } from "../errors.ts";
import type { NoInfer } from "../no_infer.ts";
import { isPassedOn, mayLackBody, readBody, takesNoBody } from "./body.ts";
import { formOf } from "./headers.ts";
import { cacheBytes, honoMessage, replaceJson } from "./hono_cache.ts";
import {
  ADAPTER_CHECKS,
  type AdapterOptions,
  type BodyOptions,
  type BodySettings,
  bodySettings,
  type ProblemOptions,
} from "./options.ts";
import { headersFor, problemResponse } from "./problem.ts";

export type * from "../types.ts";
export type { AdapterOptions, BodyOptions, ProblemOptions } from "./options.ts";

/**
 * Hono's own type, which is documented there.
 * @ignore
 */
type HonoContext = Context;

/**
 * Hono's own type, which is documented there.
 * @ignore
 */
type BodyMiddleware<T> = MiddlewareHandler<{ Variables: { body: T } }>;

/**
 * The same with `raw`.
 * @ignore
 */
type RawBodyMiddleware<T, Raw> = MiddlewareHandler<{ Variables: { body: T; rawBody: Raw } }>;

/**
 * `Uint8Array<ArrayBuffer>`, which Web Crypto wants, in words that TypeScript knew before 5.7.
 * @ignore
 */
type Bytes = ReturnType<Uint8Array["slice"]>;

/**
 * What `optional` adds to the body's type.
 * @ignore
 */
type Missing<Optional> = Optional extends true ? undefined : never;

/**
 * The options of {@linkcode jsonBody}.
 *
 * @example
 * ```ts
 * import type { JsonBodyOptions } from "jsonmend/hono";
 *
 * const options: JsonBodyOptions = { onError: (error, c) => c.text(error.code, 400) };
 * ```
 */
export interface JsonBodyOptions<T = unknown, F = never>
  extends BodyOptions<T, F>, ProblemOptions, AdapterOptions {
  /** Answers an error in place of the problem details. */
  readonly onError?: (error: JsonError, context: HonoContext) => Response | Promise<Response>;
}

/**
 * Middleware that leaves other types to the handler. For them, `c.get("body")` is `undefined`.
 *
 * @example
 * ```ts
 * import { Hono } from "hono";
 * import { jsonBody } from "jsonmend/hono";
 *
 * new Hono().post("/", jsonBody({ otherTypes: "pass" }), async (c) => {
 *   return c.json({ received: c.get("body") ?? await c.req.parseBody() });
 * });
 * ```
 */
export function jsonBody<T = unknown, F = never>(
  options: JsonBodyOptions<T, F> & { readonly otherTypes: "pass" },
): RawBodyMiddleware<NoInfer<T | F> | undefined, Bytes | undefined>;
/**
 * Middleware for a body that may be missing, which keeps its bytes too. They are then empty.
 *
 * @example
 * ```ts
 * import { Hono } from "hono";
 * import { jsonBody } from "jsonmend/hono";
 *
 * const middleware = jsonBody({ raw: true, optional: true });
 * new Hono().post("/", middleware, (c) => c.json({ bytes: c.get("rawBody").length }));
 * ```
 */
export function jsonBody<T = unknown, F = never, Optional extends boolean = boolean>(
  options: JsonBodyOptions<T, F> & { readonly raw: true; readonly optional: Optional },
): RawBodyMiddleware<NoInfer<T | F | Missing<Optional>>, Bytes>;
/**
 * Middleware that also puts the body's bytes in `c.get("rawBody")`.
 *
 * @example
 * ```ts
 * import { Hono } from "hono";
 * import { jsonBody } from "jsonmend/hono";
 *
 * new Hono().post("/", jsonBody({ raw: true }), async (c) => {
 *   return c.body(await crypto.subtle.digest("SHA-256", c.get("rawBody")));
 * });
 * ```
 */
export function jsonBody<T = unknown, F = never>(
  options: JsonBodyOptions<T, F> & { readonly raw: true },
): RawBodyMiddleware<NoInfer<T | F>, Bytes>;
/**
 * Middleware for a body that may be missing, so that `c.get("body")` may be `undefined`.
 *
 * @example
 * ```ts
 * import { Hono } from "hono";
 * import { jsonBody } from "jsonmend/hono";
 * import { shape } from "jsonmend/schema";
 *
 * const middleware = jsonBody({ schema: shape({ name: "string" }), optional: true });
 * new Hono().post("/", middleware, (c) => c.text(c.get("body")?.name ?? "nobody"));
 * ```
 */
export function jsonBody<T = unknown, F = never, Optional extends boolean = boolean>(
  options: JsonBodyOptions<T, F> & { readonly optional: Optional },
): BodyMiddleware<NoInfer<T | F | Missing<Optional>>>;
/**
 * Middleware that puts the body in `c.get("body")`, typed by the schema, and answers errors itself.
 * `c.req.json()` and Hono's validators then get the same value.
 *
 * @example
 * ```ts
 * import { Hono } from "hono";
 * import { jsonBody } from "jsonmend/hono";
 * import { shape } from "jsonmend/schema";
 *
 * const schema = shape({ name: "string" });
 * new Hono().post("/", jsonBody({ schema }), (c) => c.text(c.get("body").name));
 * ```
 */
export function jsonBody<T = unknown, F = never>(
  options?: JsonBodyOptions<T, F>,
): BodyMiddleware<NoInfer<T | F>>;
export function jsonBody(options?: JsonBodyOptions<unknown, unknown>): MiddlewareHandler {
  const settings = bodySettings(options, ADAPTER_CHECKS);
  return async (context, next) => {
    const { req: request } = context;
    if (takesNoBody(request.method)) return next();
    const type = request.header("content-type");
    if (isPassedOn(type, settings)) {
      // `json()` heeds no Content-Type, so a client could get past the guards by misstating it.
      let reading: Promise<unknown> | undefined;
      replaceJson(request, () => reading ??= read(context, settings, "application/json"));
      return next();
    }
    const reading = read(context, settings, type);
    replaceJson(request, () => reading);
    try {
      context.set("body", await reading);
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      for (const [name, value] of Object.entries(headersFor(error))) context.header(name, value);
      const response = await options?.onError?.(error, context) ?? problemResponse(error, settings);
      return withHeadersOf(context, response);
    }
    await next();
  };
}

function read(
  context: Context,
  settings: BodySettings,
  type: string | undefined,
): Promise<unknown> {
  const { req: request } = context;
  const message = honoMessage(request);
  return readBody(message, settings, {
    form: formOf(message, type),
    isOptional: mayLackBody(request.method, settings),
    onBytes(bytes): void {
      const buffer = cacheBytes(request, bytes);
      if (settings.raw) context.set("rawBody", new Uint8Array(buffer));
    },
  });
}

/** Hono adds what `c.header()` has set only to the responses that the context makes. */
function withHeadersOf(context: Context, response: Response): Response {
  const missing = [...context.newResponse(null).headers]
    .filter(([name]) => !response.headers.has(name));
  if (missing.length === 0) return response;
  const merged = new Response(response.body, response);
  for (const [name, value] of missing) merged.headers.append(name, value);
  return merged;
}
