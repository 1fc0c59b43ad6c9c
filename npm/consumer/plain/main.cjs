// Every entry can be required, even without the frameworks that some of them serve.
const assert = require("node:assert/strict");
const { JsonError, parse, repair, safeParse } = require("jsonmend");
const { exports: entries } = require("jsonmend/package.json");
const { createPool } = require("jsonmend/pool");

async function main() {
  // Deno resolves an `import()` in this file as if it were a `require`.
  const { load } = await import("./load.mjs");
  for (const entry of Object.keys(entries).filter((entry) => entries[entry].require)) {
    const name = `jsonmend${entry.slice(1)}`;
    assert.deepEqual(Object.keys(require(name)).sort(), Object.keys(await load(name)).sort());
  }
  assert.equal(repair("[1,]"), "[1]");

  const other = await load("jsonmend");
  assert.notEqual(other.JsonError, JsonError);
  assert.ok(other.safeParse("[").error instanceof JsonError);
  assert.ok(safeParse("[").error instanceof other.JsonError);
  const { coerce, shape } = await load("jsonmend/schema");
  const schema = coerce(shape({ ports: ["number"] }), { lenient: true });
  assert.deepEqual(parse("{ports: '[80,]'}", { repair: true, schema }), { ports: [80] });

  const writers = [require("jsonmend/fs"), await load("jsonmend/fs")];
  for (let round = 0; round < 10; round++) {
    const values = ["older".repeat(100_000), round];
    await Promise.all(writers.map((fs, index) => fs.writeJsonFile("order.json", values[index])));
    assert.equal(await writers[0].readJsonFile("order.json"), round);
  }

  const pool = createPool();
  assert.equal((await pool.parse(`[${"1,".repeat(100_000)}]`, { repair: true })).length, 100_000);
  assert.equal(pool.stats().workers, 1);
  console.log("ok");
}

main();
