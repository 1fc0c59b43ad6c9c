/** The bytes of a body, decompressed, and never more of them than `maxBytes`. */

import type { JsonError } from "../errors.ts";
import { tooLarge } from "../text/size.ts";
import { decompress, mostCompressed } from "./decompress.ts";
import { gather, NO_BYTES } from "./gather.ts";
import type { Form } from "./headers.ts";
import { type Inflow, type Message, nextOf, type Waiter } from "./message.ts";

export function receive(
  message: Message,
  form: Form,
  maxBytes: number,
  waiter: Waiter<Uint8Array>,
): void {
  const { compression, refusal, refusesEmpty } = form;
  const length = Number(message.header("content-length"));
  if (refusal !== undefined && (length > 0 || refusesEmpty)) waiter.reject(refusal);
  else if (refusal !== undefined) expectNone(message, refusal).then(waiter.resolve, waiter.reject);
  else if (length > (compression === undefined ? maxBytes : mostCompressed(maxBytes))) {
    waiter.reject(tooLarge(maxBytes, "The body"));
  } else if (compression === undefined) gather(message, maxBytes, waiter);
  else decompress(message, compression, maxBytes).then(waiter.resolve, waiter.reject);
}

/** An empty body has no form to be wrong. Only reading shows for certain that it is empty. */
async function expectNone(inflow: Inflow, refusal: JsonError): Promise<Uint8Array> {
  for (let chunk; (chunk = await nextOf(inflow)) !== undefined;) {
    if (chunk.length > 0) throw refusal;
  }
  return NO_BYTES;
}
