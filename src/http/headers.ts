/** What a request's headers say about the form of its body. */

import { JsonError } from "../errors.ts";
import { encodingName } from "../text/decoder.ts";
import { type Compression, readsBrotli } from "./decompress.ts";
import type { Message } from "./message.ts";

export interface Form {
  /** The encoding of the text, if the media type names one. */
  readonly encoding?: string;
  /** The label is one that clients put on UTF-8 too. */
  readonly mayBeUtf8?: boolean;
  readonly compression?: Compression;
  /** Why no body of this form can be read. */
  readonly refusal?: JsonError;
  /** Whether that holds even for an empty one. */
  readonly refusesEmpty?: boolean;
}

export const JSON_TYPE = /^(?:application\/|[\w.+-]+\/[\w!#$&^.+-]+\+)json\s*(?:;|$)/i;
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
  ["br", { compression: "brotli" }],
]);

export function formOf(
  message: Message,
  type: string = message.header("content-type") ?? "",
): Form {
  const coding = message.header("content-encoding");
  const form = USUAL_TYPES.get(type) ?? formOfType(type);
  return coding ? { ...formOfCoding(coding, message), ...form } : form;
}

function formOfType(type: string): Form {
  if (!JSON_TYPE.test(type)) {
    return unsupported("Content-Type must be application/json or a +json type");
  }
  for (const [, name, quoted, bare] of type.matchAll(PARAMETER)) {
    if (name.toLowerCase() === "charset") return formOfCharset(quoted ?? bare);
  }
  return {};
}

function formOfCharset(label: string): Form {
  const encoding = encodingName(label);
  if (encoding === undefined) return unsupported("The charset is not known");
  // Every label of ASCII and Latin-1 has this standard name. Only who writes it out means it.
  return { encoding, mayBeUtf8: encoding === "windows-1252" && !label.includes("1252") };
}

function formOfCoding(coding: string, message: Message): Form {
  const form = CODINGS.get(coding.toLowerCase());
  if (form !== undefined && (form.compression !== "brotli" || readsBrotli(message))) return form;
  const accepted = readsBrotli(message) ? "gzip, deflate, br" : "gzip, deflate";
  const { refusal } = unsupported(`Content-Encoding must be ${accepted} or identity`);
  // The default error handlers of Express and Fastify send an error's `headers` too.
  return { refusal: Object.assign(refusal, { headers: { "accept-encoding": accepted } }) };
}

export function unsupported(message: string): { readonly refusal: JsonError } {
  return { refusal: new JsonError("UNSUPPORTED_MEDIA_TYPE", message) };
}

/** The encoding that a form stands for, now that its bytes are here. */
export function encodingOf({ encoding, mayBeUtf8 }: Form, bytes: Uint8Array): string | undefined {
  return mayBeUtf8 && isUtf8(bytes) ? "utf-8" : encoding;
}

/** Real Latin-1 text beyond ASCII is all but never well-formed UTF-8. */
function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
