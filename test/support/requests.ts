// The one table of requests, and what every server must answer to each.
import { Buffer } from "node:buffer";
import { deflateSync, gzipSync } from "node:zlib";
import type { JsonErrorCode } from "jsonmend";
import { encode } from "./bytes.ts";
import type { Sent } from "./client.ts";
import { SMALL_LIMIT } from "./routes.ts";

export type Outcome =
  | { value: unknown }
  | { status: number; code: JsonErrorCode; paths?: (string | number)[][] };

/** No answer to an error may hold either. */
export const SECRET = "hunter2";
export const SECRET_NUMBER = 424242;

const MIB = 1 << 20;
const VALUE = { name: "Zoë 😀" };
const TEXT = JSON.stringify(VALUE);
const BYTES = encode(TEXT);
const GZIP = gzipSync(TEXT);
const BROKEN = `{password: '${SECRET}',}`;
const MISFIT = JSON.stringify({ pin: SECRET_NUMBER, mail: SECRET });

const OK = { value: VALUE };
const refused = (code: JsonErrorCode, status = 400): Outcome => ({ status, code });
const misfit = (...paths: (string | number)[][]): Outcome => ({
  status: 422,
  code: "SCHEMA_MISMATCH",
  paths,
});
const EMPTY = refused("NO_JSON");
const BAD_BYTES = refused("INVALID_ENCODING");
const TIMEOUT = refused("TIMEOUT", 408);
const TOO_LARGE = refused("TOO_LARGE", 413);
const UNSUPPORTED = refused("UNSUPPORTED_MEDIA_TYPE", 415);

const padded = (bytes: number): string => "1".padEnd(bytes);
const bytewise = (bytes: Uint8Array): Uint8Array[] =>
  Array.from(bytes, (byte) => Uint8Array.of(byte));
const typed = (type: string | undefined, body: Sent["body"] = TEXT): Sent => ({
  headers: { "content-type": type },
  body,
});
const coded = (coding: string, body: Sent["body"], path = "/"): Sent => ({
  path,
  headers: { "content-encoding": coding },
  body,
});
const claiming = (length: number, body: string, path: string): Sent => ({
  path,
  headers: { "content-length": length },
  body,
});
const BARE = { "content-type": undefined, "content-length": undefined };

export const REQUESTS: Record<string, [Sent, Outcome]> = {
  "an honest length": [{ body: TEXT }, OK],
  "no length, a byte at a time": [{ chunks: bytewise(BYTES) }, OK],
  "null": [{ body: "null" }, { value: null }],
  "false": [{ body: "false" }, { value: false }],
  "PUT": [{ method: "PUT", body: TEXT }, OK],
  "DELETE with a body": [{ method: "DELETE", body: TEXT }, OK],

  "maxBytes exactly": [{ path: "/small", body: padded(SMALL_LIMIT) }, { value: 1 }],
  "maxBytes exactly, with no length": [{ path: "/small", chunks: [padded(SMALL_LIMIT)] }, {
    value: 1,
  }],
  "a byte over maxBytes": [{ path: "/small", body: padded(SMALL_LIMIT + 1) }, TOO_LARGE],
  "too many bytes in few characters": [{ path: "/small", body: `"${"é".repeat(50)}"` }, TOO_LARGE],
  "1 MiB by default": [{ body: padded(MIB) }, { value: 1 }],
  "a length over 1 MiB, before the body is sent": [claiming(MIB + 1, "[", "/"), TOO_LARGE],
  "too much with no length, before its end": [{
    path: "/small",
    chunks: [padded(60), padded(60)],
    stalls: true,
  }, TOO_LARGE],
  "a length that is too long": [claiming(50, "[1]", "/impatient"), TIMEOUT],

  "gzip": [coded("gzip", GZIP), OK],
  "deflate": [coded("deflate", deflateSync(TEXT)), OK],
  "GZIP": [coded("GZIP", GZIP), OK],
  "x-gzip": [coded("x-gzip", GZIP), OK],
  "identity": [coded("identity", TEXT), OK],
  "gzip a byte at a time": [{ ...coded("gzip", ""), chunks: bytewise(GZIP) }, OK],
  "gzip that is longer than the maxBytes it holds": [
    coded("gzip", gzipSync(padded(SMALL_LIMIT), { level: 0 }), "/small"),
    { value: 1 },
  ],
  "gzip of many chunks": [coded("gzip", gzipSync(padded(MIB), { level: 0 })), { value: 1 }],
  "gzip of a byte too many": [
    coded("gzip", gzipSync(padded(SMALL_LIMIT + 1)), "/small"),
    TOO_LARGE,
  ],
  "deflate of a byte too many": [
    coded("deflate", deflateSync(padded(SMALL_LIMIT + 1)), "/small"),
    TOO_LARGE,
  ],
  "a little gzip that holds 8 MiB": [coded("gzip", gzipSync(padded(8 * MIB))), TOO_LARGE],
  "too much gzip, before its end": [{
    ...coded("gzip", ""),
    chunks: [gzipSync(padded(8 * MIB)).subarray(0, -100)],
    stalls: true,
  }, TOO_LARGE],
  "text that is called gzip": [coded("gzip", BROKEN), BAD_BYTES],
  "gzip that is cut off": [coded("gzip", GZIP.subarray(0, -4)), BAD_BYTES],
  "gzip with a wrong checksum": [
    coded("gzip", Buffer.from(GZIP).fill(0, GZIP.length - 8, GZIP.length - 4)),
    BAD_BYTES,
  ],
  "an unknown coding": [coded(SECRET, TEXT), UNSUPPORTED],
  "half the name of a coding": [coded("x-", TEXT), UNSUPPORTED],
  "two codings": [coded("gzip, gzip", gzipSync(GZIP)), UNSUPPORTED],

  "a type in capitals": [typed("APPLICATION/JSON"), OK],
  "a +json type": [typed("application/vnd.api+json"), OK],
  "a +JSON type with a charset": [typed("Application/Merge-Patch+JSON ; Charset=UTF-8"), OK],
  "a +json type outside application": [typed("model/gltf+json"), OK],
  "a quoted charset": [typed('application/json; v=1; charset="utf-8"'), OK],
  "a charset inside another parameter": [typed('application/json; profile="a;charset=b"'), OK],
  "UTF-16": [typed("application/json; charset=utf-16be", encode(TEXT, "utf-16be")), OK],
  "Latin-1": [typed("application/json;charset=iso-8859-1", Uint8Array.of(34, 0xe9, 34)), {
    value: "é",
  }],
  "a byte-order mark": [{ body: `\ufeff${TEXT}` }, OK],
  "bytes that are not UTF-8": [{ body: Uint8Array.of(34, 0xe9, 34) }, BAD_BYTES],
  "an unknown charset": [typed(`application/json; charset=${SECRET}`), UNSUPPORTED],
  "no type": [typed(undefined), UNSUPPORTED],
  "no type and no length": [{ ...typed(undefined), chunks: [TEXT] }, UNSUPPORTED],
  "text/plain": [typed("text/plain"), UNSUPPORTED],
  "a form": [typed("application/x-www-form-urlencoded"), UNSUPPORTED],
  "a type that only starts as JSON": [typed("application/json-seq"), UNSUPPORTED],
  "JSON named in a parameter": [typed("text/plain; a=application/json"), UNSUPPORTED],
  "+json named in a parameter": [typed("text/json; a=+json"), UNSUPPORTED],
  "half a type": [typed("json"), UNSUPPORTED],

  "an empty body": [{}, EMPTY],
  "an empty body with no length": [{ chunks: [] }, EMPTY],
  "an empty body with no type": [typed(undefined, ""), EMPTY],
  "an empty body of another type": [typed("text/plain", ""), EMPTY],
  "an empty body that is called gzip": [coded("gzip", ""), EMPTY],
  "no body, type or length": [{ headers: BARE }, EMPTY],
  "a fallback for an empty body": [{ path: "/fallback" }, { value: "nothing" }],
  "a fallback for no body": [{ path: "/fallback", headers: BARE }, { value: "nothing" }],
  "no fallback for a wrong type": [{ ...typed("text/plain"), path: "/fallback" }, UNSUPPORTED],
  "a body already consumed": [{ path: "/consumed", body: TEXT }, refused("INVALID_INPUT")],
  "a body within timeout": [{ path: "/patient", body: TEXT }, OK],
  "a slow body": [{ path: "/impatient", chunks: ["[1,"], stalls: true }, TIMEOUT],
  "slow gzip": [{
    ...coded("gzip", "", "/impatient"),
    chunks: [GZIP.subarray(0, 15)],
    stalls: true,
  }, TIMEOUT],

  "broken JSON": [{ body: BROKEN }, refused("INVALID_JSON")],
  "broken JSON with repair": [{ path: "/repair", body: BROKEN }, { value: { password: SECRET } }],
  "prose with repair": [{ path: "/repair", body: `It is ${SECRET}` }, EMPTY],
  "JSON that is cut off": [{ body: `["${SECRET}` }, refused("TRUNCATED")],
  "an unsafe key": [{ body: `{"${SECRET}": {"__proto__": 1}}` }, refused("FORBIDDEN_KEY")],
  "deep nesting": [{ body: "[".repeat(600) + "]".repeat(600) }, refused("TOO_DEEP")],

  "a fit for jsonSchema": [{ path: "/jsonSchema", body: '{"pin": 1}' }, { value: { pin: 1 } }],
  "an asynchronous schema's output": [{ path: "/async", body: "1" }, { value: 2 }],
  "a misfit for valibot": [{ path: "/valibot", body: MISFIT }, misfit(["pin"], ["mail"])],
  "a misfit for zod": [{ path: "/zod", body: MISFIT }, misfit(["pin"], ["mail"])],
  "a misfit for arktype": [{ path: "/arktype", body: MISFIT }, misfit(["pin"], ["mail"])],
  "a misfit for jsonSchema": [{ path: "/jsonSchema", body: MISFIT }, misfit(["pin"], ["mail"])],
  "more misfits than are told": [
    { path: "/list", body: JSON.stringify(Array(500).fill(SECRET)) },
    misfit(...Array.from({ length: 100 }, (_, index) => [index])),
  ],

  "a small body for a pool": [{ path: "/pool", body: "[1,]" }, { value: [1] }],
  "a large misfit for a pool": [{ path: "/pool", body: `["${SECRET}"]`.padEnd(5000) }, misfit([0])],
  "large UTF-16 for a pool": [
    {
      ...typed("application/json; charset=utf-16le", encode("[1]".padEnd(5000), "utf-16le")),
      path: "/pool",
    },
    { value: [1] },
  ],
  "a closed pool": [{ path: "/closed", body: TEXT }, refused("POOL_CLOSED", 503)],
};
