import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { generateObject, generateText, tool } from "ai";
import { MockLanguageModelV3 } from "ai/test";
import { repair } from "jsonmend";
import { z } from "zod";

type Generated = Awaited<ReturnType<MockLanguageModelV3["doGenerate"]>>;

const schema = z.object({ city: z.string() });
const mend = (text: string): string => repair(text, { extract: true, truncated: "error" });

function modelSaying(part: Generated["content"][number]): MockLanguageModelV3 {
  const usage = {
    inputTokens: { total: 1, noCache: 1, cacheRead: 0, cacheWrite: 0 },
    outputTokens: { total: 1, text: 1, reasoning: 0 },
  };
  const finishReason = { unified: "stop", raw: "stop" } as const;
  return new MockLanguageModelV3({
    doGenerate: { content: [part], finishReason, usage, warnings: [] },
  });
}

describe("repair, as a hook of the Vercel AI SDK", () => {
  const objectFrom = (text: string) =>
    generateObject({
      model: modelSaying({ type: "text", text }),
      prompt: "?",
      schema,
      experimental_repairText: ({ text }) => Promise.resolve(mend(text)),
    });

  async function citiesRunFor(input: string): Promise<string[]> {
    const cities: string[] = [];
    await generateText({
      model: modelSaying({ type: "tool-call", toolCallId: "1", toolName: "forecast", input }),
      prompt: "?",
      tools: { forecast: tool({ inputSchema: schema, execute: ({ city }) => cities.push(city) }) },
      experimental_repairToolCall: ({ toolCall }) =>
        Promise.resolve({ ...toolCall, input: mend(toolCall.input) }),
    });
    return cities;
  }

  it("mends an object, and refuses half of one", async () => {
    assert.deepEqual((await objectFrom("Sure: {city: 'Lisbon',}")).object, { city: "Lisbon" });
    await assert.rejects(objectFrom('{"city": "Lis'), { code: "TRUNCATED" });
  });

  it("mends a tool call, and does not run half of one", async () => {
    assert.deepEqual(await citiesRunFor("{city: 'Lisbon',}"), ["Lisbon"]);
    assert.deepEqual(await citiesRunFor('{"city": "Lis'), []);
  });
});
