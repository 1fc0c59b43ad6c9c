/**
 * Guarded JSON bodies for Fastify.
 *
 * @example
 * ```ts
 * import Fastify from "fastify";
 * import { jsonBody } from "jsonmend/fastify";
 *
 * Fastify().register(jsonBody).post("/", (request) => ({ received: request.body }));
 * ```
 *
 * @module
 */

import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { JsonError } from "../errors.ts";
import { needsNoBody, readBody } from "./body.ts";
import { hasBody, nodeMessage } from "./node_message.ts";
import { ADAPTER_CHECKS, type BodyOptions, bodySettings, type ProblemOptions } from "./options.ts";
import { PROBLEM_TYPE, problemOf } from "./problem.ts";

/**
 * The options of {@linkcode jsonBody}.
 *
 * @example
 * ```ts
 * import type { JsonBodyOptions } from "jsonmend/fastify";
 *
 * const options: JsonBodyOptions = { onError: (error, _request, reply) => reply.send(error) };
 * ```
 */
export interface JsonBodyOptions extends BodyOptions<unknown, unknown>, ProblemOptions {
  /** Answers an error in place of the problem details. */
  readonly onError?: (error: JsonError, request: FastifyRequest, reply: FastifyReply) => unknown;
}

/**
 * A plugin that replaces Fastify's own JSON and text parsers in the scope that registers it, and
 * answers errors itself. To give routes different schemas, register it in a scope for each.
 *
 * @example
 * ```ts
 * import Fastify from "fastify";
 * import { jsonBody } from "jsonmend/fastify";
 *
 * await Fastify().register(jsonBody, { maxBytes: 65_536, timeout: 10_000 });
 * ```
 */
export function jsonBody(app: FastifyInstance, options: JsonBodyOptions): Promise<void> {
  return Promise.resolve().then(() => install(app, options));
}

function install(app: FastifyInstance, options: JsonBodyOptions): void {
  const settings = bodySettings(options, ADAPTER_CHECKS);
  const answer = options.onError ?? ((error, _, reply) => {
    const { status, text } = problemOf(error, settings);
    reply.code(status).type(PROBLEM_TYPE).send(text);
  });
  // A parser cannot reply, and the app's error handler is not this plugin's to take.
  const refusals = new WeakMap<FastifyRequest, JsonError>();
  const isExempt = ({ method, headers }: FastifyRequest): boolean =>
    needsNoBody(method, hasBody(headers), settings);

  app.removeContentTypeParser(["application/json", "text/plain", "*"]);
  const parse = (
    request: FastifyRequest,
    payload: FastifyRequest["raw"],
    done: (error: Error | null, value?: unknown) => void,
  ): void => {
    if (isExempt(request)) return done(null);
    readBody(nodeMessage(request.headers, payload), settings).then(
      (value) => done(null, value),
      (error) => {
        if (error instanceof JsonError) refusals.set(request, error);
        done(error instanceof JsonError ? null : error);
      },
    );
  };
  app.addContentTypeParser("application/json", parse);
  app.addContentTypeParser("*", parse);
  app.addHook("preValidation", (request, reply, done) => {
    if (request.body !== undefined || request.is404) return done();
    // Fastify calls no parser for a request that has neither a type nor a body.
    const isBare = request.headers["content-type"] === undefined && !hasBody(request.headers) &&
      !isExempt(request);
    const error = refusals.get(request) ??
      (isBare ? new JsonError("NO_JSON", "The request has no body") : undefined);
    if (error === undefined) return done();
    Promise.resolve().then(() => answer(error, request, reply)).catch(done);
  });
}

Object.assign(jsonBody, {
  [Symbol.for("skip-override")]: true,
  [Symbol.for("fastify.display-name")]: "jsonmend",
});
