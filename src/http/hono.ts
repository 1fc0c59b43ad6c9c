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
import { mayLackBody, readBody, takesNoBody } from "./body.ts";
import { ADAPTER_CHECKS, type BodyOptions, bodySettings, type ProblemOptions } from "./options.ts";
import { problemResponse } from "./problem.ts";
import { webMessage } from "./web_message.ts";

export type * from "../types.ts";
export type { BodyOptions, ProblemOptions } from "./options.ts";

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
 * The options of {@linkcode jsonBody}.
 *
 * @example
 * ```ts
 * import type { JsonBodyOptions } from "jsonmend/hono";
 *
 * const options: JsonBodyOptions = { onError: (error, c) => c.text(error.code, 400) };
 * ```
 */
export interface JsonBodyOptions<T = unknown, F = never> extends BodyOptions<T, F>, ProblemOptions {
  /** Answers an error in place of the problem details. */
  readonly onError?: (error: JsonError, context: HonoContext) => Response | Promise<Response>;
}

/**
 * Middleware that puts the body in `c.get("body")`, typed by the schema, and answers errors itself.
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
): BodyMiddleware<NoInfer<T | F>> {
  const settings = bodySettings(options, ADAPTER_CHECKS);
  return async (context, next) => {
    const request = context.req.raw;
    if (takesNoBody(request.method)) return next();
    try {
      const isOptional = mayLackBody(request.method, settings);
      context.set("body", await readBody(webMessage(request), settings, { isOptional }) as T);
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      return await options?.onError?.(error, context) ?? problemResponse(error, settings);
    }
    await next();
  };
}
