// The app that every server under test runs. Web standards only, so that workerd can run it too.
import { type } from "arktype";
import { Hono } from "hono";
import type { JsonError } from "jsonmend";
import { jsonBody } from "jsonmend/hono";
import {
  type BodyOptions,
  parseRequest,
  type ProblemOptions,
  problemResponse,
} from "jsonmend/http";
import { createPool, type Pool } from "jsonmend/pool";
import { jsonSchema, shape } from "jsonmend/schema";
import * as v from "valibot";
import { z } from "zod";

export const SMALL_LIMIT = 100;
export const POOL_THRESHOLD = 1000;
export const OWN_STATUS = 418;

export interface Route extends BodyOptions<unknown, unknown>, ProblemOptions {
  /** The server reads the body before jsonmend can. */
  consumes?: boolean;
  /** The server passes `onError`, which calls `App.ownAnswer`. */
  answers?: boolean;
}

export type Handler = (request: Request) => Response | Promise<Response>;

function fail(): never {
  throw new Error("A fault of the server's own");
}

/** Its only worker is always taken by the time that the request asks for it. */
function fullPool(pool: Pool): Pick<Pool, "parse"> {
  return {
    parse(input, options) {
      const first = pool.parse("[]");
      return pool.parse(input, options).finally(() => first);
    },
  };
}

export class App {
  /** The requests that reached a route with `answers`, and the codes of their errors. */
  readonly log: string[] = [];
  readonly #pool = createPool({ size: 1, threshold: POOL_THRESHOLD });
  readonly #unqueued = createPool({ size: 1, threshold: 0, maxQueue: 0 });
  readonly #closed = createPool();
  readonly routes: Record<string, Route> = {
    "/": {},
    "/small": { maxBytes: SMALL_LIMIT },
    "/impatient": { timeout: 50 },
    "/patient": { timeout: 60_000 },
    "/repair": { repair: true },
    "/fallback": { fallback: "nothing" },
    "/verbose": { verbose: true, schema: v.object({ pin: v.number() }) },
    "/consumed": { consumes: true },
    "/own": { answers: true },
    "/valibot": {
      schema: v.object({
        pin: v.pipe(v.number(), v.maxValue(9)),
        mail: v.pipe(v.string(), v.email()),
      }),
    },
    "/zod": { schema: z.object({ pin: z.number().max(9), mail: z.email() }) },
    "/arktype": { schema: type({ pin: "number <= 9", mail: "string.email" }) },
    "/jsonSchema": {
      schema: jsonSchema({ properties: { pin: { maximum: 9 }, mail: { format: "email" } } }),
    },
    "/list": { schema: shape(["number"]) },
    "/async": { schema: v.pipeAsync(v.number(), v.transformAsync((n) => Promise.resolve(n + 1))) },
    "/faulty": { reviver: fail },
    "/pool": { pool: this.#pool, repair: true, schema: shape(["number"]) },
    "/full": { pool: fullPool(this.#unqueued) },
    "/closed": { pool: this.#closed },
  };

  constructor() {
    void this.#closed.close();
  }

  get state(): { log: string[]; usedWorker: boolean; completed: number } {
    const { runTime, completed } = this.#pool.stats();
    return { log: this.log, usedWorker: runTime.max > 0, completed };
  }

  ownAnswer({ code }: JsonError): { own: string } {
    this.log.push(code);
    return { own: code };
  }

  async close(): Promise<void> {
    await Promise.all([this.#pool.close(), this.#unqueued.close()]);
  }
}

export function plainHandler(app: App): Handler {
  return async (request) => {
    const { pathname } = new URL(request.url);
    if (pathname === "/state") return Response.json(app.state);
    const { consumes, answers, verbose, ...options } = app.routes[pathname];
    if (consumes) await request.text();
    if (answers) app.log.push("arrived");
    try {
      return Response.json({ body: await parseRequest(request, options) });
    } catch (error) {
      return answers
        ? Response.json(app.ownAnswer(error as JsonError), { status: OWN_STATUS })
        : problemResponse(error, { verbose });
    }
  };
}

export function honoHandler(app: App): Handler {
  const hono = new Hono().get("/state", (c) => c.json(app.state));
  hono.onError((_, c) => c.json({ own: "fault" }, 500));
  for (const [path, { consumes, answers, ...options }] of Object.entries(app.routes)) {
    hono.use(path, async (c, next) => {
      if (consumes) await c.req.text();
      if (answers) app.log.push("arrived");
      await next();
    });
    const middleware = jsonBody({
      ...options,
      onError: answers ? (error, c) => c.json(app.ownAnswer(error), OWN_STATUS) : undefined,
    });
    hono.all(path, middleware, (c) => c.json({ body: c.get("body") }));
  }
  return (request) => hono.fetch(request);
}
