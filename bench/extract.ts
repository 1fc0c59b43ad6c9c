// The cost of finding JSON in a typical reply, against the cut that people write by hand.
// Usage: extract
import assert from "node:assert/strict";
import { parse } from "jsonmend";
import { parseCompletion } from "jsonmend/llm";
import * as v from "valibot";
import {
  atMost,
  flatten,
  formatSize,
  formatTime,
  measure,
  printTable,
  runtimeName,
} from "./support/measure.ts";

const MAX_TO_CUT = 2;
const FENCE = /```json\n([\s\S]*?)\n```/;

const schema = v.object({
  summary: v.string(),
  confidence: v.number(),
  findings: v.array(v.object({
    id: v.number(),
    title: v.string(),
    severity: v.picklist(["low", "medium", "high"]),
    tags: v.array(v.string()),
    fixed: v.boolean(),
  })),
});

const review = {
  summary: "The change is sound, but a few paths leave errors unhandled.",
  confidence: 0.87,
  findings: Array.from({ length: 8 }, (_, index) => ({
    id: 100 + index,
    title: `The handler on line ${index * 17 + 3} ignores a failed write`,
    severity: ["low", "medium", "high"][index % 3],
    tags: ["errors", "storage"],
    fixed: index % 2 === 0,
  })),
};

const reply = flatten([
  "I went through the change file by file. Here is the review in the form that you asked for:",
  `\`\`\`json\n${JSON.stringify(review, null, 2)}\n\`\`\``,
  "The findings of high severity should be seen to first. Let me know if you would like patches.",
].join("\n\n"));

const contenders = {
  cut: (): unknown => v.parse(schema, JSON.parse(FENCE.exec(reply)![1])),
  parse: (): unknown => parse(reply, { extract: true, schema }),
  parseCompletion: (): unknown => parseCompletion(reply, { schema }),
};
for (const contender of Object.values(contenders)) assert.deepEqual(contender(), review);
const time = await measure(contenders);

console.log(`## Extraction on ${runtimeName()}\n`);
printTable(
  [`Fenced reply (${formatSize(reply.length)})`, "Time", "÷ RegExp, JSON.parse and schema"],
  (["parse", "parseCompletion"] as const).map((name) => [
    name,
    formatTime(time[name]),
    atMost(time[name] / time.cut, MAX_TO_CUT),
  ]),
);
