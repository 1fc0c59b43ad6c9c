import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { it } from "node:test";

/** A folder may import only from those before it. The files directly in src/ are shared by all. */
const LAYERS = [
  "text",
  "scan",
  "guard",
  "repair",
  "extract",
  "write",
  "calls",
  "typed",
  "schema",
  "stream",
  "llm",
  "pool",
  "http",
  "fs",
  "cli",
];
const MAY_USE_NODE = /^(?:fs|cli)\/|^http\/(?:node_message|express|fastify)\.ts$/;

const files = readdirSync("src", { recursive: true, encoding: "utf8" })
  .map((file) => file.replaceAll("\\", "/")).filter((file) => file.endsWith(".ts"));
const specifiers = new Map(files.map((file) => {
  const statements = readFileSync(`src/${file}`, "utf8").matchAll(
    /^(?:import|export) [^;]*?from "(.*)";$/gm,
  );
  return [file, [...statements].map(([, specifier]) => specifier)];
}));

function importsOf(file: string): string[] {
  return specifiers.get(file)!.filter((name) => name.startsWith(".")).map((name) =>
    posix.join(posix.dirname(file), name)
  );
}

function layerOf(file: string): number {
  return LAYERS.indexOf(file.split("/")[0]);
}

it("imports point one way", () => {
  for (const file of files.filter((file) => file.includes("/"))) {
    const layer = layerOf(file);
    assert.notEqual(layer, -1, `${file} is in no layer`);
    for (const target of importsOf(file)) {
      assert.ok(layerOf(target) <= layer, `${file} imports ${target}`);
    }
  }
});

it("no imports form a cycle, not even of types", () => {
  const cleared = new Set<string>();
  const visit = (file: string, trail: string[]): void => {
    assert.ok(!trail.includes(file), [...trail, file].join(" → "));
    if (!cleared.has(file)) {
      for (const target of importsOf(file)) {
        visit(target, [...trail, file]);
      }
    }
    cleared.add(file);
  };
  for (const file of files) visit(file, []);
});

it("only files, the command and Node's servers import node: modules", () => {
  const users = files.filter((file) =>
    specifiers.get(file)!.some((name) => name.startsWith("node:"))
  );
  assert.notEqual(users.length, 0);
  assert.deepEqual(users.filter((file) => !MAY_USE_NODE.test(file)), []);
});
