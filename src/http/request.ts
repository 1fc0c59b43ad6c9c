import type { NoInfer } from "../no_infer.ts";
import { readBody } from "./body.ts";
import { type BodyOptions, bodySettings, REQUEST_CHECKS } from "./options.ts";
import { webMessage } from "./web_message.ts";

/** With `fallback: null`, a type that is given by hand needs no second one. */
export function parseRequest<T = unknown>(
  request: Request,
  options: BodyOptions<T, null> & { readonly signal?: AbortSignal } & { readonly fallback: null },
): Promise<NoInfer<T> | null>;
/**
 * The JSON in a request's body, read no further than `maxBytes`. The schema may be asynchronous.
 *
 * @example
 * ```ts
 * import { parseRequest, problemResponse } from "jsonmend/http";
 *
 * async function handle(request: Request): Promise<Response> {
 *   try {
 *     return Response.json({ received: await parseRequest(request, { timeout: 10_000 }) });
 *   } catch (error) {
 *     return problemResponse(error);
 *   }
 * }
 * ```
 */
export function parseRequest<T = unknown, F = never>(
  request: Request,
  options?: BodyOptions<T, F> & { readonly signal?: AbortSignal },
): Promise<NoInfer<T | F>>;
export async function parseRequest<T, F>(
  request: Request,
  options?: BodyOptions<T, F> & { readonly signal?: AbortSignal },
): Promise<T | F> {
  const settings = bodySettings(options, REQUEST_CHECKS);
  return await readBody(webMessage(request, settings.signal), settings) as T;
}
