/**
 * Guarded JSON bodies for any server that speaks `Request` and `Response`.
 *
 * @example
 * ```ts
 * import { parseRequest, problemResponse } from "jsonmend/http";
 *
 * const echo = (request: Request) => parseRequest(request).then(Response.json, problemResponse);
 * ```
 *
 * @module
 */

export type { BodyOptions, ProblemOptions } from "./options.ts";
export { problemResponse } from "./problem.ts";
export { parseRequest } from "./request.ts";
export type * from "../types.ts";
