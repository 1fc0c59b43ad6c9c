// Every entry can be required, even without the frameworks that some of them serve.
const assert = require("node:assert/strict");
const { exports: entries } = require("jsonmend/package.json");

const RUNS_ON_LOAD = ["./cli", "./worker", "./package.json"];
for (const entry of Object.keys(entries).filter((entry) => !RUNS_ON_LOAD.includes(entry))) {
  assert.notEqual(Object.keys(require(`jsonmend${entry.slice(1)}`)).length, 0);
}
assert.equal(require("jsonmend").repair("[1,]"), "[1]");
console.log("ok");
