// Sums readings, mending the body if need be. Large bodies are parsed off the server's thread.
// Usage: bun examples/bun_server.ts, then
//   curl localhost:3000 --json '{readings: [1, 2, 3,]}'
import process from "node:process";
import { parseRequest, problemResponse } from "jsonmend/http";
import { createPool } from "jsonmend/pool";
import { shape } from "jsonmend/schema";

// When the queue is full, the answer is 503.
const pool = createPool({ maxQueue: 32 });
const schema = shape({ readings: ["number"] });

async function sum(request: Request): Promise<Response> {
  try {
    const options = { schema, pool, repair: "safe", maxBytes: 20e6, timeout: 5000 } as const;
    const { readings } = await parseRequest(request, options);
    return Response.json({ sum: readings.reduce((total, reading) => total + reading, 0) });
  } catch (error) {
    return problemResponse(error);
  }
}

const server = Bun.serve({
  hostname: "127.0.0.1",
  port: process.env.PORT ?? 3000,
  fetch: (request: Request) =>
    request.method === "POST" ? sum(request) : Response.json(pool.stats()),
});
console.log(`Listening on ${server.url}`);
