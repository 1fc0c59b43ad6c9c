// Joins the command's modules, as loading them one by one takes longer than most of its runs.
// `npm run bench -- cli start` measures the result.
import { readdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { build } from "esbuild";

const START = resolve("src/cli/command.ts");
const FOLDER = "npm/dist/src/cli";
const CLOCK = "jsonmend:clock";

/** A plugin that stands in for the imports to which `pathOf` gives a path, with the code from `sourceOf`. */
function standIn(name, filter, pathOf, sourceOf) {
  return {
    name,
    setup(bundler) {
      bundler.onResolve({ filter }, (request) => {
        const path = pathOf(request);
        return path === undefined ? undefined : { path, namespace: name };
      });
      bundler.onLoad({ filter: /./, namespace: name }, async ({ path }) => ({
        contents: await sourceOf(path),
        resolveDir: process.cwd(),
      }));
    },
  };
}

/**
 * esbuild makes a file for each set of lazy parts that share some code, so a start would load a
 * dozen. If every part depends on the whole start, the start is one file.
 */
const oneStartFile = standIn(
  "part",
  /^\./,
  ({ kind, path, resolveDir }) => kind === "dynamic-import" ? resolve(resolveDir, path) : undefined,
  (path) => [START, path].map((file) => `export * from ${JSON.stringify(file)};`).join("\n"),
);

/** To import one of Node's modules runs all its getters, which load streams and more. To require it does not. */
const requiredBuiltins = standIn(
  "builtin",
  /^node:(?:fs|fs\/promises|path|process|url|util)$/,
  ({ path }) => path,
  async (path) => {
    const names = Object.keys(await import(path)).filter((name) => name !== "default");
    return `import { createRequire } from "node:module";
      const builtin = createRequire(import.meta.url)("${path}");
      const member = (name) => builtin[name];
      export default builtin;
      ${
      names.map((name) => `export const ${name} = /* @__PURE__ */ member("${name}");`).join("\n")
    }`;
  },
);

/** Node loads a dozen modules for `performance`, of which the command needs only the time. */
const plainClock = standIn(
  "clock",
  RegExp(`^${CLOCK}$`),
  ({ path }) => path,
  () =>
    `import process from "node:process";
    export const performance = { now: () => process.uptime() * 1000 };`,
);

for (const name of readdirSync(FOLDER)) {
  if (name !== "main.d.ts") rmSync(`${FOLDER}/${name}`, { recursive: true });
}
await build({
  entryPoints: ["src/cli/main.ts"],
  outdir: FOLDER,
  bundle: true,
  splitting: true,
  minify: true,
  packages: "external",
  platform: "node",
  format: "esm",
  target: "es2022",
  inject: [CLOCK],
  plugins: [oneStartFile, requiredBuiltins, plainClock],
});
