/** Puts the reader among the parsers of a Fastify scope, behind those that are the app's own. */

import type { FastifyContentTypeParser, FastifyInstance } from "fastify";
import { JSON_TYPE } from "./headers.ts";

/** Fastify's own table. Nothing public tells of a `*` parser, or adds a pattern behind the others. */
interface ParserTable {
  readonly customParsers?: Map<string, unknown>;
  readonly parserRegExpList?: RegExp[];
}

/** The key of the `*` parser in `customParsers`. */
const CATCH_ALL = "";

function tableOf(app: FastifyInstance): ParserTable {
  const key = Object.getOwnPropertySymbols(app)
    .find(({ description }) => description === "fastify.contentTypeParser");
  return key === undefined ? {} : Reflect.get(app, key);
}

export function takeJsonTypes(app: FastifyInstance, parser: FastifyContentTypeParser): void {
  app.removeContentTypeParser("application/json");
  app.removeContentTypeParser(JSON_TYPE);
  app.addContentTypeParser("application/json", parser);
  // Left to `*`, the +json types would get past the guards in an app that has its own.
  app.addContentTypeParser(JSON_TYPE, parser);
  const patterns = tableOf(app).parserRegExpList;
  if (patterns?.[0] === JSON_TYPE) patterns.push(patterns.shift()!);
}

/** Gives `parser` plain text and the types that have no parser, unless the app has a `*` for them. */
export function takeOtherTypes(app: FastifyInstance, parser: FastifyContentTypeParser): void {
  app.removeContentTypeParser("text/plain");
  if (!tableOf(app).customParsers?.has(CATCH_ALL)) app.addContentTypeParser("*", parser);
}

/** Gives back the text parser that an outer scope has taken away. */
export function restoreText(app: FastifyInstance): void {
  if (app.hasContentTypeParser("text/plain")) return;
  app.addContentTypeParser(
    "text/plain",
    { parseAs: "string" },
    (_, text, done) => done(null, text),
  );
}
