import assert from "node:assert/strict";
import { describe, it } from "node:test";
import {
  parseCompletion,
  parseToolCalls,
  streamCompletion,
  streamToolCalls,
  type ToolCall,
} from "jsonmend/llm";
import { withServer } from "../support/loopback.ts";
import { AI_STREAMS, aiSdk } from "../support/providers/ai_sdk.ts";
import { bedrock } from "../support/providers/bedrock.ts";
import { cohere, cohereV1 } from "../support/providers/cohere.ts";
import { interactions } from "../support/providers/interactions.ts";
import { langChain, langChainKept } from "../support/providers/langchain.ts";
import { mistral } from "../support/providers/mistral.ts";
import { ollamaChat, ollamaGenerate } from "../support/providers/ollama.ts";
import { openRouter } from "../support/providers/openrouter.ts";
import { FAULT } from "../support/providers/provider.ts";
import {
  answerOf,
  asJson,
  type Source,
  throughFetch,
  throughSdk,
  type Turn,
  type Wire,
} from "../support/providers/source.ts";
import { vertex } from "../support/providers/vertex.ts";
import { collect } from "../support/streams.ts";
import { doneCalls } from "../support/tool_calls.ts";

const VALUE = { city: "São Paulo", days: [2, 3], at: { sea: false, peak: null } };
const ARGS = JSON.stringify(VALUE);
const TEXT = `Sure [1]:\n\`\`\`json\n${ARGS.replace('"city"', "city")}\n\`\`\`\nEnjoy!`;
const CALL = { name: "forecast", args: ARGS };

const WIRES: Record<string, Wire> = {
  "Ollama's chat": ollamaChat,
  "Ollama's generate": ollamaGenerate,
  "Mistral": mistral,
  "OpenRouter": openRouter,
  "Cohere v2": cohere,
  "Cohere v1": cohereV1,
  "Gemini Interactions": interactions,
  "Vertex": vertex,
};

const SOURCES: [string, Source][] = [
  ...Object.entries(WIRES).flatMap(([name, wire]): [string, Source][] => [
    [`${name}, through its SDK`, throughSdk(wire)],
    [`${name}, through fetch`, throughFetch(wire)],
  ]),
  ["Bedrock, through its SDK", throughSdk(bedrock)],
  ["LangChain", langChain],
  ["LangChain, joined or stored", langChainKept],
  ...Object.entries(AI_STREAMS).map((
    [name, open],
  ): [string, Source] => [`The AI SDK's ${name}`, aiSdk(open)]),
];

const STOPS = {
  limit: { code: "TRUNCATED", message: /token limit/ },
  unfinished: { code: "TRUNCATED", message: /not finished/ },
  filter: { code: "NO_JSON", message: /content filter/ },
  failed: { code: "INVALID_INPUT", message: /provider reported an error/ },
};

/** Where an SDK hides what has happened, the stream still fails, but with another code. */
const HIDDEN: Record<string, { cut?: string; abort?: RegExp }> = {
  // It throws an error of its own.
  "Ollama's chat, through its SDK": { cut: "INVALID_INPUT" },
  "Ollama's generate, through its SDK": { cut: "INVALID_INPUT" },
  // Its stream just ends or, on Bun, breaks.
  "Bedrock, through its SDK": { abort: /TRUNCATED|INVALID_INPUT/ },
  // It makes up the stop "other".
  "The AI SDK's UI message stream": { cut: "INVALID_INPUT" },
};

const values = (stream: object): Promise<unknown[]> => collect(streamCompletion(stream));

for (const [name, source] of SOURCES) {
  const { finished, ...spoiling } = source.stops;
  const turnOf = (turn: Partial<Turn>): Turn => ({ reason: finished[0], ...turn });
  const whole = (turn: Partial<Turn>): Promise<object> => source.whole(turnOf(turn));
  const stream = <T>(
    turn: Partial<Turn>,
    use: (stream: object) => Promise<T>,
    { signal } = new AbortController(),
  ): Promise<T> => source.stream(turnOf(turn), use, signal);

  /** Asserts each call's value or error code, whole and streamed. */
  const assertCalls = async (turn: Partial<Turn>, outcomes: unknown[]): Promise<void> => {
    const facts = (
      { id, name, result }: ToolCall,
    ): unknown[] => [id, name, result.ok ? result.value : result.error.code];
    const expected = turn.calls!.map((
      { name },
      index,
    ) => [source.hasIds ? `call${index}` : undefined, name, outcomes[index]]);
    assert.deepEqual(parseToolCalls(await whole(turn)).map(facts), expected);
    assert.deepEqual((await stream(turn, doneCalls)).map(facts), expected);
  };

  describe(name, () => {
    for (const reason of finished) {
      it(`gives the JSON in the text at "${reason}", and never that in the thinking`, async () => {
        const turn = { text: TEXT, reason };
        assert.deepEqual(parseCompletion(await whole(turn)), VALUE);
        const shown = await stream(turn, values) as { city?: string }[];
        assert.deepEqual(shown.at(-1), VALUE);
        assert.ok(shown.length > 1 && shown.every(({ city = "" }) => VALUE.city.startsWith(city)));
      });
    }

    for (const [kind, reasons] of Object.entries(spoiling)) {
      for (const reason of reasons) {
        it(`heeds the stop reason "${reason}", even after whole JSON`, async () => {
          const [turn, error] = [{ text: "[1]", reason }, STOPS[kind as keyof typeof STOPS]];
          const response = await whole(turn);
          assert.throws(() => parseCompletion(response), error);
          assert.throws(() => parseToolCalls(response), error);
          await assert.rejects(stream(turn, values), error);
          await assert.rejects(stream(turn, doneCalls), error);
        });
      }
    }

    it("says that a reply is empty", async () => {
      const [response, empty] = [await whole({}), { code: "NO_JSON", message: /empty/ }];
      assert.throws(() => parseCompletion(response), empty);
      assert.deepEqual(parseToolCalls(response), []);
      await assert.rejects(stream({}, values), empty);
    });

    const MISHAPS = {
      cut: { code: HIDDEN[name]?.cut ?? "TRUNCATED" },
      fault: { code: "INVALID_INPUT", message: RegExp(`error: .*${source.faultText ?? FAULT}`) },
    };
    for (const mishap of ["cut", "fault"] as const) {
      it(`fails at a ${mishap} in place of the stop`, async () => {
        await assert.rejects(stream({ text: ARGS, mishap }, values), MISHAPS[mishap]);
        await assert.rejects(
          stream({ text: "Hm", calls: [CALL], mishap }, doneCalls),
          MISHAPS[mishap],
        );
      });
    }

    for (const hearer of ["the request", "jsonmend"]) {
      it(`ends when the caller aborts ${hearer}`, async () => {
        const controller = new AbortController();
        const isOwn = hearer === "jsonmend";
        const use = async (stream: object): Promise<void> => {
          const signal = isOwn ? controller.signal : undefined;
          for await (const _ of streamCompletion(stream, { signal, timeout: 2000 })) {
            controller.abort();
          }
        };
        const turn = { text: ARGS, mishap: "stall" } as const;
        const code = isOwn ? "ABORTED" : HIDDEN[name]?.abort ?? "ABORTED";
        await assert.rejects(stream(turn, use, isOwn ? undefined : controller), { code });
      });
    }

    if (source.lacksCalls) return;
    it("takes the one call for the value, and shows it before it is done", async () => {
      const turn = { text: "Let me see.", calls: [CALL] };
      assert.deepEqual(parseCompletion(await whole(turn)), VALUE);
      assert.deepEqual((await stream(turn, values)).at(-1), VALUE);
      const events = await stream(turn, (stream) => collect(streamToolCalls(stream)));
      assert.deepEqual([events[0].name, events[0].done, events.at(-1)!.done], [
        "forecast",
        false,
        true,
      ]);
    });

    it("tells calls apart, even equal or empty ones", async () => {
      const now = { name: "now", args: "" };
      const calls = [now, now, CALL, CALL, now];
      await assertCalls({ calls }, [{}, {}, VALUE, VALUE, {}]);
      await assert.rejects(stream({ calls }, values), { code: "AMBIGUOUS" });
    });

    it("refuses only the call that the token limit hit", async () => {
      const calls = [{ name: "now", args: "" }, CALL];
      await assertCalls({ calls, reason: spoiling.limit![0] }, [{}, "TRUNCATED"]);
    });

    if (!source.sendsArgumentText) return;
    it("repairs arguments, but does not complete them", async () => {
      const calls = ["{days: 2,}", ARGS, '{"city": "S'].map((args) => ({ ...CALL, args }));
      await assertCalls({ calls }, [{ days: 2 }, VALUE, "TRUNCATED"]);
    });
  });
}

describe("a raw response", () => {
  const lastOf = async (stream: object): Promise<unknown> => (await values(stream)).at(-1);

  for (const [name, wire] of Object.entries({ ...WIRES, Bedrock: bedrock })) {
    const turn = { text: TEXT, reason: wire.stops.finished[0] };

    it(`of ${name} may be whole`, async () => {
      const read = (turn: Turn): Promise<unknown> =>
        withServer(asJson(wire.whole(turn)), async (url) => lastOf(await fetch(url)));
      assert.deepEqual(await read(turn), VALUE);
      await assert.rejects(read({ ...turn, reason: wire.stops.limit![0] }), STOPS.limit);
    });

    // The one is binary, and the start of the other is not among those that are known.
    if (wire === bedrock) continue;
    it(`of ${name} is known without its Content-Type`, async () => {
      const read = withServer(
        answerOf(wire, turn),
        async (url) => lastOf((await fetch(url)).body!),
      );
      assert.deepEqual(await read, VALUE);
    });
  }

  it("of Bedrock's binary stream is refused", async () => {
    const answer = answerOf(bedrock, { text: ARGS, reason: "end_turn" });
    await assert.rejects(withServer(answer, async (url) => values(await fetch(url))), {
      code: "INVALID_INPUT",
      message: /needs its SDK/,
    });
  });
});
