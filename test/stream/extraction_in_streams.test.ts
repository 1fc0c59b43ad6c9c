import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { repair, select } from "jsonmend";
import { createPartialParser, parsePartial, readJson } from "jsonmend/stream";
import { valueOf } from "../support/results.ts";
import { assertRecords, collect, everySplit, readEverySplit } from "../support/streams.ts";

const REPLY = '<think>{"ids": [0]}</think>Sure [1]:\n```json\n{ids: [1.50, 2,]}\n```\nBye';
const extract = true;

describe("extract", () => {
  it("serves repair, which keeps layout and digits", () => {
    assert.equal(repair(REPLY, { extract }), '{"ids": [1.50, 2]}');
  });

  it("serves select, readJson and parseStream with a path", async () => {
    assert.deepEqual(select(REPLY, "ids.*", { extract }), [1.5, 2]);
    assert.deepEqual(await readJson(REPLY.split(""), { extract }), { ids: [1.5, 2] });
    await assertRecords(REPLY, [1.5, 2], { extract, path: "ids.*" });
  });

  it("gives parseStream a record for each line of a log", async () => {
    const log = [
      '2024-01-02T10:00:00Z INFO {"n": 1}',
      '[INFO] [main] {"n": 2} took 3 ms',
      '\x1b[31mERROR\x1b[0m body="{\\"n\\": 3}"',
      '{"n": 4}',
      "[2024-01-02 10:00:01] {n: 5,}",
    ].join("\n");
    await assertRecords(log, [1, 2, 3, 4, 5].map((n) => ({ n })), { extract });
  });

  it("reports a line of a log that holds no JSON", async () => {
    const log = 'a {"n": 1}\nserver started\nb {"n": 2}\n';
    const { records, bad } = await readEverySplit(log, { extract, resumes: true });
    assert.deepEqual(records, [{ n: 1 }, { n: 2 }]);
    assert.deepEqual(bad.map(({ code, line }) => [code, line]), [["NO_JSON", 2]]);
  });
});

describe("partial values under extract", () => {
  it("skip prose and reasoning, and end in the payload, at every split", async () => {
    for (const chunks of everySplit(REPLY)) {
      const values = await collect(parsePartial(chunks, { extract }));
      assert.deepEqual(values.at(-1), { ids: [1.5, 2] });
      for (const value of values) assert.match(JSON.stringify(value), /^\{(?:\}|"ids":\[(?!0))/);
    }
  });

  it("show a payload that starts within a line from its root", () => {
    const parser = createPartialParser({ extract });
    assert.deepEqual(parser.push('Here: {\n  "user": {"name": "Ad'), { user: { name: "Ad" } });
    parser.push('a"}\n} Bye');
    assert.deepEqual(valueOf(parser.end()), { user: { name: "Ada" } });
  });

  it("move on to a payload that is set apart more clearly", () => {
    const parser = createPartialParser({ extract });
    assert.deepEqual(parser.push('Given {"n": 1}, '), { n: 1 });
    assert.deepEqual(parser.push('I get:\n```json\n{"m": "tw'), { m: "tw" });
  });
});
