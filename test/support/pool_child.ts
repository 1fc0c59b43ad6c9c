// Leaves a pool unclosed in the way that its argument names. It must print, and then end.
import process from "node:process";
import { eagerPool, IS_DENO } from "./pool.ts";

const pool = eagerPool({ idleTimeout: Infinity });

/** Deno lets an ended worker finish what it is computing, and the process waits for that. */
const BUSY_TIME = IS_DENO ? "500" : "1e9";

const SCENES: Record<string, () => Promise<unknown>> = {
  idle: async () => `${await pool.parse("1")} ${await pool.parse("2")}`,
  stopped: () => pool.parse(BUSY_TIME, { schema: "busyFor", timeout: 1 }).catch(({ code }) => code),
  abandoned: async () => (await pool.parseStream("[1]\n".repeat(100_000)).next()).value,
};

// Without a top-level await, only the pool keeps the process alive until the answer comes.
SCENES[process.argv[2]]().then((outcome) => console.log(String(outcome)));
