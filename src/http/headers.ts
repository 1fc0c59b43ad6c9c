/** What a request's headers say about the form of its body. */

import { JsonError } from "../errors.ts";
import { encodingName } from "../text/decoder.ts";
import type { Message } from "./message.ts";

export interface Form {
  /** The encoding of the text, if the media type names one. */
  readonly encoding?: string;
  readonly compression?: CompressionFormat;
  /** Why no body of this form can be read. */
  readonly refusal?: JsonError;
}

const JSON_TYPE = /^(?:application\/|[\w.+-]+\/[\w!#$&^.+-]+\+)json\s*(?:;|$)/i;
/** A quoted value is taken whole, so that nothing in it passes for a parameter. */
const PARAMETER = /;\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"?|([^\s;]*))/g;
/** Nearly every request has one of these, and looking up a charset is slow. */
const USUAL_TYPES = new Map<string, Form>([
  ["application/json", {}],
  ["application/json; charset=utf-8", { encoding: "utf-8" }],
  ["application/json; charset=UTF-8", { encoding: "utf-8" }],
  ["application/json;charset=utf-8", { encoding: "utf-8" }],
  ["application/json;charset=UTF-8", { encoding: "utf-8" }],
]);
const CODINGS = new Map<string, Form>([
  ["identity", {}],
  ["gzip", { compression: "gzip" }],
  ["x-gzip", { compression: "gzip" }],
  ["deflate", { compression: "deflate" }],
]);

export function formOf(message: Message): Form {
  const type = message.header("content-type") ?? "";
  const coding = message.header("content-encoding");
  const form = USUAL_TYPES.get(type) ?? formOfType(type);
  return coding ? { ...formOfCoding(coding), ...form } : form;
}

function formOfType(type: string): Form {
  if (!JSON_TYPE.test(type)) {
    return unsupported("Content-Type must be application/json or a +json type");
  }
  for (const [, name, quoted, bare] of type.matchAll(PARAMETER)) {
    if (name.toLowerCase() !== "charset") continue;
    const encoding = encodingName(quoted ?? bare);
    return encoding === undefined ? unsupported("The charset is not known") : { encoding };
  }
  return {};
}

function formOfCoding(coding: string): Form {
  return CODINGS.get(coding.toLowerCase()) ??
    unsupported("Content-Encoding must be gzip, deflate or identity");
}

function unsupported(message: string): Form {
  return { refusal: new JsonError("UNSUPPORTED_MEDIA_TYPE", message) };
}
