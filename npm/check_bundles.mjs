// Bundles the Web-standard entries for a browser, checks what they hold, and prints their sizes.
import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const BUNDLES = {
  "parse": 'export { parse } from "jsonmend";',
  "stringify": 'export { stringify } from "jsonmend";',
  ...Object.fromEntries(
    ["", "/strict", "/stream", "/schema", "/llm", "/typed", "/http", "/hono", "/pool"]
      .map((entry) => [`jsonmend${entry}`, `export * from "jsonmend${entry}";`]),
  ),
};
/** Only these may hold code from other packages. */
const WITH_DEPENDENCIES = ["jsonmend/schema"];

/** The most bytes, gzipped. */
const BUDGETS = { "parse": 72_000, "jsonmend/strict": 8000 };

const kilobytes = (bytes) => `${(bytes.length / 1000).toFixed(1)} KB`.padStart(9);

console.log(`${"Bundle".padEnd(18)} minified   gzipped`);
for (const [name, contents] of Object.entries(BUNDLES)) {
  const { outputFiles: [output], metafile } = await build({
    stdin: { contents, resolveDir: "." },
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    external: ["node:*"],
    write: false,
    metafile: true,
  });
  const [{ inputs, imports }] = Object.values(metafile.outputs);
  const holds = (pattern) =>
    Object.entries(inputs).some(([file, { bytesInOutput }]) =>
      bytesInOutput > 0 && pattern.test(file)
    );
  assert.deepEqual(imports, [], `${name} imports from outside`);
  assert.equal(
    holds(/node_modules/),
    WITH_DEPENDENCIES.includes(name),
    `${name} and its dependencies`,
  );
  assert.equal(holds(/src\/pool\//), name === "jsonmend/pool", `${name} and the pool`);
  if (name === "parse" || name === "stringify") {
    assert.equal(holds(/src\/repair\//), name === "parse", `${name} and the repair engine`);
  }
  const gzipped = gzipSync(output.contents, { level: 9 });
  console.log(`${name.padEnd(18)}${kilobytes(output.contents)} ${kilobytes(gzipped)}`);
  assert.ok(gzipped.length <= (BUDGETS[name] ?? Infinity), `${name} is ${gzipped.length} bytes`);
}
