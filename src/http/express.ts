/**
 * Guarded JSON bodies for Express, and for any server whose middleware is `(req, res, next)`.
 *
 * @example
 * ```ts
 * import express from "express";
 * import { jsonBody } from "jsonmend/express";
 *
 * express().post("/", jsonBody(), (req, res) => void res.json({ received: req.body }));
 * ```
 *
 * @module
 */

import type { IncomingMessage, ServerResponse } from "node:http";
import type { NextFunction, Request, Response } from "express";
import { JsonError } from "../errors.ts";
import type { NoInfer } from "../no_infer.ts";
import { isPassedOn, mayLackBody, readBody, takesNoBody } from "./body.ts";
import { NodeMessage, rawBodyKeeper } from "./node_message.ts";
import {
  ADAPTER_CHECKS,
  type AdapterOptions,
  type BodyOptions,
  bodySettings,
  type ProblemOptions,
} from "./options.ts";
import { headersFor, PROBLEM_TYPE, problemOf } from "./problem.ts";

export type * from "../types.ts";
export type { AdapterOptions, BodyOptions, ProblemOptions } from "./options.ts";

/**
 * Express's `RequestHandler` would fix the type of `req.params`, which the route's path should give.
 * @ignore
 */
type BodyMiddleware<T> = (
  request: IncomingMessage & { body: T },
  response: ServerResponse,
  next: NextFunction,
) => void;

/**
 * The options of {@linkcode jsonBody}.
 *
 * @example
 * ```ts
 * import type { JsonBodyOptions } from "jsonmend/express";
 *
 * const options: JsonBodyOptions = { onError: (error, _req, _res, next) => next(error) };
 * ```
 */
export interface JsonBodyOptions<T = unknown, F = never>
  extends BodyOptions<T, F>, ProblemOptions, AdapterOptions {
  /** Answers an error in place of the problem details, or passes it on. */
  readonly onError?: (
    error: JsonError,
    request: Request,
    response: Response,
    next: NextFunction,
  ) => unknown;
}

/**
 * Middleware that leaves other types to the next parser, so that `req.body` may be anything.
 *
 * @example
 * ```ts
 * import express from "express";
 * import { jsonBody } from "jsonmend/express";
 *
 * express().use(jsonBody({ otherTypes: "pass" }), express.urlencoded({ extended: false }));
 * ```
 */
export function jsonBody<T = unknown, F = never>(
  options: JsonBodyOptions<T, F> & { readonly otherTypes: "pass" },
): BodyMiddleware<unknown>;
/**
 * Middleware for a body that may be missing, so that `req.body` may be `undefined`.
 *
 * @example
 * ```ts
 * import express from "express";
 * import { jsonBody } from "jsonmend/express";
 * import { shape } from "jsonmend/schema";
 *
 * const middleware = jsonBody({ schema: shape({ name: "string" }), optional: true });
 * express().post("/", middleware, (req, res) => void res.send(req.body?.name ?? "nobody"));
 * ```
 */
export function jsonBody<T = unknown, F = never, Optional extends boolean = boolean>(
  options: JsonBodyOptions<T, F> & { readonly optional: Optional },
): BodyMiddleware<NoInfer<T | F | (Optional extends true ? undefined : never)>>;
/**
 * Middleware that puts the body in `req.body`, typed by the schema, and answers errors itself.
 *
 * @example
 * ```ts
 * import express from "express";
 * import { jsonBody } from "jsonmend/express";
 * import { shape } from "jsonmend/schema";
 *
 * const schema = shape({ name: "string" });
 * express().post("/", jsonBody({ schema }), (req, res) => void res.send(req.body.name));
 * ```
 */
export function jsonBody<T = unknown, F = never>(
  options?: JsonBodyOptions<T, F>,
): BodyMiddleware<NoInfer<T | F>>;
export function jsonBody(options?: JsonBodyOptions<unknown, unknown>): BodyMiddleware<unknown> {
  const settings = bodySettings(options, ADAPTER_CHECKS);
  const onError = options?.onError ?? ((error, _, response) => {
    const { status, text } = problemOf(error, settings);
    response.writeHead(status, { "content-type": PROBLEM_TYPE }).end(text);
  });
  return (request, response, next) => {
    const { method, headers } = request;
    if (takesNoBody(method) || isPassedOn(headers["content-type"], settings)) return next();
    // By this the parsers of Express 4 know that a body is taken. Those of 5 look at the stream.
    (request as { _body?: boolean })._body = true;
    readBody(new NodeMessage(headers, request), settings, {
      isOptional: mayLackBody(method, settings),
      onBytes: settings.raw ? rawBodyKeeper(request) : undefined,
    }).then(
      (value) => {
        request.body = value;
        next();
      },
      (error: unknown) => {
        if (!(error instanceof JsonError)) return next(error);
        for (const [name, value] of Object.entries(headersFor(error))) {
          response.setHeader(name, value);
        }
        return onError(error, request as Request, response as Response, next);
      },
    ).catch(next);
  };
}
