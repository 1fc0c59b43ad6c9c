// What a user of the installed package does: the main job, a stream and the pool.
import assert from "node:assert/strict";
import { parse } from "jsonmend";
import { readJsonFile } from "jsonmend/fs";
import { createPool } from "jsonmend/pool";
import { coerce, shape } from "jsonmend/schema";
import { parseStream } from "jsonmend/stream";

const schema = coerce(shape({ port: "number" }));
assert.deepEqual(parse("{port: '80',}", { repair: true, schema }), { port: 80 });
assert.equal((await readJsonFile("broken.json", { repair: true })).name, "Oak shelf");

const records = [];
for await (const record of parseStream(['{"items": [1, ', "2]}"], { path: "items.*" })) {
  records.push(record);
}
assert.deepEqual(records, [1, 2]);

// It is left open, as an idle pool must not keep the process alive.
const pool = createPool();
assert.equal((await pool.parse(`[${"1,".repeat(100_000)}]`, { repair: true })).length, 100_000);
assert.equal(pool.stats().workers, 1);
console.log("ok");
