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

import type { Readable } from "node:stream";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { JsonError } from "../errors.ts";
import { mayLackBody, readBody, takesNoBody } from "./body.ts";
import { NodeMessage } from "./node_message.ts";
import {
  ADAPTER_CHECKS,
  type BodyOptions,
  type BodySettings,
  bodySettings,
  type ProblemOptions,
} from "./options.ts";
import { PROBLEM_TYPE, problemOf } from "./problem.ts";

export type * from "../types.ts";
export type { BodyOptions, ProblemOptions } from "./options.ts";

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
  /** Answers an error in place of the problem details, by `reply` or by what it returns. */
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

/** On a scope, and so on those within it: the settings of the innermost registration. */
const SETTINGS = Symbol("jsonmend settings");
/** On a request, because a parser is not given the reply. */
const REPLY = Symbol("jsonmend reply");

type Scope = FastifyInstance & { [SETTINGS]?: BodySettings };
type Request = FastifyRequest & { [REPLY]?: FastifyReply };
type Payload = Readable & { receivedEncodedLength?: number };
type Done = (error: Error | null, value?: unknown) => void;

function install(app: Scope, options: JsonBodyOptions): void {
  const settings = app[SETTINGS] = bodySettings(options, ADAPTER_CHECKS);
  const onError = options.onError ?? ((error, _, reply) => {
    const { status, text } = problemOf(error, settings);
    reply.code(status).type(PROBLEM_TYPE).send(text);
  });

  /** The app's error handler is not this plugin's to take, so a refusal never reaches `done`. */
  async function refuse(error: unknown, request: Request): Promise<void> {
    const reply = request[REPLY];
    if (!(error instanceof JsonError) || reply === undefined) throw error;
    const answer = await onError(error, request, reply);
    if (answer !== undefined) reply.send(answer);
  }

  function parse(request: Request, payload: Payload, done: Done): void {
    if (request.is404) return done(null);
    const message = new NodeMessage(headersOf(request, payload), payload);
    readBody(message, settings, { isOptional: mayLackBody(request.method, settings) }).then(
      (value) => done(null, value),
      (error) => refuse(error, request).catch(done),
    );
  }

  app.removeContentTypeParser(["application/json", "text/plain"]);
  app.addContentTypeParser("application/json", parse);
  app.addContentTypeParser("*", parse);
  if (!app.hasRequestDecorator(REPLY)) app.decorateRequest(REPLY, undefined);
  app.addHook("preParsing", (request: Request, reply, payload, done) => {
    request[REPLY] = reply;
    if (!missesParsers(request) || (request.server as Scope)[SETTINGS] !== settings) return done();
    parse(request, payload, (error, value) => {
      request.body = value;
      done(error);
    });
  });
}

/** Fastify calls no parser for a type that it finds malformed, or with neither a type nor a body. */
function missesParsers(request: FastifyRequest): boolean {
  const { headers } = request;
  const type = headers["content-type"];
  if (type === "application/json" || takesNoBody(request.method)) return false;
  // Older versions have no `mediaType` to tell by.
  if (type !== undefined) return "mediaType" in request && !request.mediaType;
  return headers["transfer-encoding"] === undefined && (headers["content-length"] ?? "0") === "0";
}

/** A hook that decompresses leaves the headers as they were, and marks its stream instead. */
function headersOf({ headers }: FastifyRequest, payload: Payload): FastifyRequest["headers"] {
  return payload.receivedEncodedLength === undefined
    ? headers
    : { "content-type": headers["content-type"] };
}

Object.assign(jsonBody, {
  [Symbol.for("skip-override")]: true,
  [Symbol.for("fastify.display-name")]: "jsonmend",
});
