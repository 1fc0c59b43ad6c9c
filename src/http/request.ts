import { readBody } from "./body.ts";
import { type BodyOptions, type BodySettings, bodySettings, REQUEST_CHECKS } from "./options.ts";

export function readRequest(request: Request, settings: BodySettings): Promise<unknown> {
  return readBody({ header: (name) => request.headers.get(name), body: request }, settings);
}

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
export async function parseRequest<T = unknown, F = never>(
  request: Request,
  options?: BodyOptions<T, F> & { readonly signal?: AbortSignal },
): Promise<NoInfer<T | F>> {
  return await readRequest(request, bodySettings(options, REQUEST_CHECKS)) as T;
}
