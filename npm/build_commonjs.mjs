// Builds the CommonJS copy of the package, after tsc has built the ES modules.
import { cpSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, relative } from "node:path";
import { build, transform } from "esbuild";

const FOLDER = "npm/cjs";
const { exports: entries } = JSON.parse(readFileSync("package.json", "utf8"));
const entryPoints = Object.values(entries).filter((entry) => entry.require).map((entry) =>
  entry.default
);

/** Jest has no `import()`, unless it is given a flag. */
const requiresPiscina = {
  name: "requires piscina",
  setup: (bundler) =>
    bundler.onLoad({ filter: /node_threads\.js$/ }, () => ({
      contents: 'export const loadPiscina = async () => require("piscina");',
    })),
};

rmSync(FOLDER, { recursive: true, force: true });
// Between CommonJS modules even a constant costs a call, so the modules are joined first. They are
// joined into shared chunks, as the entries must agree on their classes.
const { outputFiles } = await build({
  entryPoints,
  outdir: FOLDER,
  outbase: "npm/dist",
  chunkNames: "chunks/[hash]",
  bundle: true,
  splitting: true,
  minifySyntax: true,
  packages: "external",
  platform: "node",
  format: "esm",
  target: "es2022",
  plugins: [requiresPiscina],
  // Only the pool asks, to find its worker, and that is an ES module for both copies.
  define: { "import.meta.url": "POOL_URL" },
  write: false,
});
for (const { path, text } of outputFiles) {
  const pool = relative(dirname(path), "npm/dist/src/pool/threads.js").replaceAll("\\", "/");
  const poolUrl =
    `const POOL_URL = require("node:url").pathToFileURL(__dirname + "/${pool}").href;\n`;
  const source = text.includes("POOL_URL") ? poolUrl + text : text;
  const { code } = await transform(source, {
    format: "cjs",
    platform: "node",
    banner: '"use strict";',
  });
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, code);
}
cpSync("npm/dist", FOLDER, {
  recursive: true,
  filter: (path) => path.endsWith(".d.ts") || statSync(path).isDirectory(),
});
writeFileSync(`${FOLDER}/package.json`, '{ "type": "commonjs" }\n');
