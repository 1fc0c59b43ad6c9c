// Joins the command's modules, as loading them one by one takes longer than most of its runs.
import { readdirSync, rmSync } from "node:fs";
import { build } from "esbuild";

const FOLDER = "npm/dist/src/cli";

for (const name of readdirSync(FOLDER)) if (name !== "main.d.ts") rmSync(`${FOLDER}/${name}`);
await build({
  entryPoints: ["src/cli/main.ts"],
  outdir: FOLDER,
  bundle: true,
  splitting: true,
  packages: "external",
  platform: "node",
  format: "esm",
  target: "es2022",
});
