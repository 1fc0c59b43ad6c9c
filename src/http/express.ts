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
import { mayLackBody, readBody, takesNoBody } from "./body.ts";
import { NodeMessage } from "./node_message.ts";
import { ADAPTER_CHECKS, type BodyOptions, bodySettings, type ProblemOptions } from "./options.ts";
import { PROBLEM_TYPE, problemOf } from "./problem.ts";

export type * from "../types.ts";
export type { BodyOptions, ProblemOptions } from "./options.ts";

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
export interface JsonBodyOptions<T = unknown, F = never> extends BodyOptions<T, F>, ProblemOptions {
  /** Answers an error in place of the problem details, or passes it on. */
  readonly onError?: (
    error: JsonError,
    request: Request,
    response: Response,
    next: NextFunction,
  ) => unknown;
}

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
): BodyMiddleware<NoInfer<T | F>> {
  const settings = bodySettings(options, ADAPTER_CHECKS);
  const answer = options?.onError ?? ((error, _, response) => {
    const { status, text } = problemOf(error, settings);
    response.writeHead(status, { "content-type": PROBLEM_TYPE }).end(text);
  });
  return (request, response, next) => {
    const { method, headers } = request;
    if (takesNoBody(method)) return next();
    readBody(new NodeMessage(headers, request), settings, mayLackBody(method, settings)).then(
      (value) => {
        request.body = value as T;
        next();
      },
      (error: unknown) =>
        error instanceof JsonError
          ? answer(error, request as Request, response as Response, next)
          : next(error),
    ).catch(next);
  };
}
