/** An agent's loop: ask the model, run the calls that are sound, and tell it of those that are not. */

import { parseToolCalls, retryPrompt, type ToolCallOf } from "jsonmend/llm";
import * as v from "valibot";

const schemas = {
  forecast: v.strictObject({ city: v.string(), days: v.number() }),
};

function run(call: ToolCallOf<typeof schemas>): string {
  if (!call.result.ok) return retryPrompt(call.result.error);
  if (call.name !== "forecast") return `There is no tool ${call.name}.`;
  const { city, days } = call.result.value;
  return `${city}: sunny for ${days} days`;
}

/** Stands in for a model. Its first call is cut off, and its second needs repair. */
const replies = [
  '<tool_call>{"name": "forecast", "arguments": {"city": "Lis',
  `<tool_call>{"name": "forecast", "arguments": {city: 'Lisbon', days: 2}</tool_call>`,
  "Lisbon will be sunny, so leave the umbrella.",
];
const ask = (_messages: object[]): Promise<string> => Promise.resolve(replies.shift()!);

const MOST_TURNS = 8;
const messages = [{ role: "user", content: "Will I need an umbrella in Lisbon?" }];

for (let turn = 0; turn < MOST_TURNS; turn++) {
  const reply = await ask(messages);
  const calls = parseToolCalls(reply, { schemas, inText: true });
  messages.push({ role: "assistant", content: reply });
  messages.push(...calls.map((call) => ({ role: "tool", content: run(call) })));
  if (calls.length === 0) break;
}

for (const { role, content } of messages) console.log(`${role}: ${content}`);
