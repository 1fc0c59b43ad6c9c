import { spawn } from "node:child_process";
import { once } from "node:events";
import process from "node:process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

export interface Finding {
  seed: number;
  message: string;
}

/** For one input and all its oracles, in milliseconds. The largest inputs take a tenth of it. */
const DEADLINE = 120_000;
const RUNNER = [
  ...process.versions.deno ? ["run", "-A", "--no-check"] : [],
  fileURLToPath(import.meta.url.replace(/fuzz(\.\w+)$/, "runner$1")),
];

/** Tries one input for each seed, so that a finding's seed is all that it takes to repeat it. */
export async function* fuzz(first: number, end: number): AsyncGenerator<Finding> {
  for (let seed = first; seed < end; seed++) {
    const child = spawn(process.execPath, [...RUNNER, `${seed}`, `${end}`], {
      stdio: ["ignore", "pipe", "inherit"],
    });
    const closed = once(child, "close");
    let timer: ReturnType<typeof setTimeout> | undefined;
    try {
      for await (const line of createInterface({ input: child.stdout })) {
        clearTimeout(timer);
        timer = setTimeout(() => child.kill("SIGKILL"), DEADLINE);
        const news = JSON.parse(line);
        seed = news.seed;
        if (news.message !== undefined) yield news;
      }
      const [status] = await closed;
      if (status !== 0) yield { seed, message: "The run crashed, or missed its deadline" };
    } finally {
      clearTimeout(timer);
      child.kill("SIGKILL");
    }
  }
}
