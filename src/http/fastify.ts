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

import type { FastifyInstance, FastifyReply, FastifyRequest, RequestPayload } from "fastify";
import { JsonError } from "../errors.ts";
import { isPassedOn, mayLackBody, readBody, takesNoBody } from "./body.ts";
import { fastifyMessage, formForRoute, hasMalformedType } from "./fastify_message.ts";
import { restoreText, takeJsonTypes, takeOtherTypes } from "./fastify_parsers.ts";
import { rawBodyKeeper } from "./node_message.ts";
import {
  ADAPTER_CHECKS,
  type AdapterOptions,
  type BodyOptions,
  type BodySettings,
  bodySettings,
  type ProblemOptions,
} from "./options.ts";
import { headersFor, PROBLEM_TYPE, problemOf } from "./problem.ts";

export type * from "../types.ts";
export type { AdapterOptions, BodyOptions, ProblemOptions } from "./options.ts";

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
export interface JsonBodyOptions
  extends BodyOptions<unknown, unknown>, ProblemOptions, AdapterOptions {
  /** Answers an error in place of the problem details, by `reply` or by what it returns. */
  readonly onError?: (error: JsonError, request: FastifyRequest, reply: FastifyReply) => unknown;
}

/**
 * A plugin that replaces Fastify's own JSON and text parsers in the scope that registers it, and
 * answers errors itself. To give routes different schemas, register it in a scope for each.
 * Without `maxBytes`, the limit is the `bodyLimit` of the route or else of the server.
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

/** On a scope, and so on those within it: the innermost registration. */
const REGISTRATION = Symbol("jsonmend registration");
/** On a request, because a parser is not given the reply. */
const REPLY = Symbol("jsonmend reply");

interface Registration {
  /** The settings for a route with this `bodyLimit`. */
  settingsFor(bodyLimit: number): BodySettings;
  readonly onError: NonNullable<JsonBodyOptions["onError"]>;
}

type Scope = FastifyInstance & { [REGISTRATION]?: Registration };
type Request = FastifyRequest & { [REPLY]?: FastifyReply };
type Done = (error: Error | null, value?: unknown) => void;

function install(app: Scope, options: JsonBodyOptions): void {
  const settings = bodySettings(options, ADAPTER_CHECKS);
  takeJsonTypes(app, parse);
  if (settings.otherTypes !== "pass") takeOtherTypes(app, parse);
  else if (app[REGISTRATION] !== undefined) restoreText(app);

  const registration = app[REGISTRATION] = {
    settingsFor: options.maxBytes === undefined ? settingsByLimit(settings) : () => settings,
    onError: options.onError ?? ((error, _, reply) => {
      const { status, text } = problemOf(error, settings);
      reply.code(status).type(PROBLEM_TYPE).send(text);
    }),
  } satisfies Registration;

  if (!app.hasRequestDecorator(REPLY)) app.decorateRequest(REPLY, undefined);
  app.addHook("preParsing", (request: Request, reply, payload, done) => {
    request[REPLY] = reply;
    if (!missesParsers(request) || registrationOf(request) !== registration) return done();
    if (isPassedOn(request.headers["content-type"], settings)) return done();
    parse(request, payload, (error, value) => {
      request.body = value;
      done(error);
    });
  });
}

/** Copying the settings is slow, and an app has few different limits. */
function settingsByLimit(settings: BodySettings): Registration["settingsFor"] {
  const known = new Map<number, BodySettings>();
  return (maxBytes) => {
    if (!known.has(maxBytes)) {
      known.set(maxBytes, { ...settings, maxBytes, forPool: { ...settings.forPool, maxBytes } });
    }
    return known.get(maxBytes)!;
  };
}

function registrationOf({ server }: FastifyRequest): Registration {
  return (server as Scope)[REGISTRATION]!;
}

function parse(request: Request, payload: RequestPayload, done: Done): void {
  if (request.is404) return done(null);
  const { bodyLimit, schema } = request.routeOptions;
  const settings = registrationOf(request).settingsFor(bodyLimit);
  const message = fastifyMessage(request, payload, settings.maxBytes);
  readBody(message, settings, {
    form: formForRoute(request, message, schema?.body),
    isOptional: mayLackBody(request.method, settings),
    onBytes: settings.raw ? rawBodyKeeper(request) : undefined,
  }).then(
    (value) => done(null, value),
    (error) => refuse(error, request).catch(done),
  );
}

/** The app's error handler is not this plugin's to take, so a refusal never reaches `done`. */
async function refuse(error: unknown, request: Request): Promise<void> {
  const reply = request[REPLY];
  if (!(error instanceof JsonError) || reply === undefined) throw error;
  const { onError } = registrationOf(request);
  const answer = await onError(error, request, reply.headers(headersFor(error)));
  if (answer !== undefined) reply.send(answer);
}

/** Fastify calls no parser for a type that it finds malformed, or with neither a type nor a body. */
function missesParsers(request: FastifyRequest): boolean {
  const { headers } = request;
  const type = headers["content-type"];
  if (type === "application/json" || takesNoBody(request.method)) return false;
  if (type !== undefined) return hasMalformedType(request);
  return headers["transfer-encoding"] === undefined && (headers["content-length"] ?? "0") === "0";
}

Object.assign(jsonBody, {
  [Symbol.for("skip-override")]: true,
  [Symbol.for("fastify.display-name")]: "jsonmend",
});
