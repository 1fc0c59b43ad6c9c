/** @jest-environment jsdom */
const { format, parse } = require("jsonmend");
const { parseCompletion } = require("jsonmend/llm");
const { createPartialParser } = require("jsonmend/stream");

test("reads text without TextEncoder and Web streams", () => {
  expect(parse(`[${"{a: 'b'},".repeat(20_000)}]`, { repair: true })).toHaveLength(20_000);
  expect(format(`[${"1,".repeat(100_000)}1]`)).toMatch(/^\[\n {2}1,/);
  expect(parseCompletion("Here: {a: 1}")).toEqual({ a: 1 });
  const parser = createPartialParser();
  parser.push("[1, 2]");
  expect(parser.end().value).toEqual([1, 2]);
});
