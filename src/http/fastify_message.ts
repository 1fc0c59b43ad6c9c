/** A Fastify request, as the reader wants it. */

import type { FastifyRequest, RequestPayload } from "fastify";
import type { JsonError } from "../errors.ts";
import { tooLarge } from "../text/size.ts";
import { mostCompressed, notValid } from "./decompress.ts";
import { type Form, formOf, unsupported } from "./headers.ts";
import { brokenOff, type Message } from "./message.ts";
import { NodeMessage } from "./node_message.ts";

export function fastifyMessage(
  request: FastifyRequest,
  payload: RequestPayload,
  maxBytes: number,
): Message {
  const { headers, raw } = request;
  // A hook that decompresses leaves the headers as they were, and marks its stream instead.
  if (payload.receivedEncodedLength === undefined) return new NodeMessage(headers, payload);
  const message = new NodeMessage({ "content-type": headers["content-type"] }, payload, hookFault);
  // Compressed data can go on for ever and give nothing. A listener must not start the flow, though.
  if (raw.readableFlowing !== null) {
    raw.on("data", () => {
      if (payload.receivedEncodedLength! > mostCompressed(maxBytes)) {
        message.fail(tooLarge(maxBytes, "The body"));
      }
    });
  }
  return message;
}

/** The hook's stream fails both on bad data and when the client leaves. Only zlib gives a number. */
function hookFault(cause: unknown): JsonError {
  const { errno, syscall } = Object(cause);
  return typeof errno === "number" && syscall === undefined
    ? notValid("for its Content-Encoding", cause)
    : brokenOff(cause);
}

/** Older versions have no `mediaType` to tell by. */
export function hasMalformedType(request: FastifyRequest): boolean {
  return request.headers["content-type"] !== undefined && "mediaType" in request &&
    !request.mediaType;
}

/** The form of a body, which is refused if the route's own validation would not see it. */
export function formForRoute(request: FastifyRequest, message: Message, bodySchema: unknown): Form {
  // Fastify validates nothing if the media type is not a key of `content`, letter for letter.
  const content = (bodySchema as { content?: object } | undefined)?.content;
  const type = content && (request.mediaType ?? request.headers["content-type"]?.split(";", 1)[0]);
  if (type !== undefined && !Object.hasOwn(content!, type)) {
    const listed = Object.keys(content!).join(" or ");
    return { ...unsupported(`Content-Type must be ${listed}`), refusesEmpty: true };
  }
  const form = formOf(message);
  const isMalformed = form.refusal === undefined && hasMalformedType(request);
  return isMalformed ? unsupported("Content-Type is malformed") : form;
}
