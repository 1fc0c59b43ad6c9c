// Runs one benchmark on each runtime in turn: `npm run bench -- NAME [ARGUMENT...]`.
import { execFileSync } from "node:child_process";
import process from "node:process";

const [name = "speed", ...rest] = process.argv.slice(2);
const runtimes = {
  deno: ["run", "-A", "--no-check", `bench/${name}.ts`],
  bun: [`bench/${name}.ts`],
  node: [`npm/dev/bench/${name}.js`],
};

for (const runtime of process.env.RUNTIMES?.split(",") ?? Object.keys(runtimes)) {
  execFileSync(runtime, [...runtimes[runtime], ...rest], { stdio: "inherit" });
}
