import assert from "node:assert/strict";
import { describe, it } from "node:test";
import type { JsonError } from "jsonmend";
import {
  parseCompletion,
  parseToolCalls,
  streamCompletion,
  type StreamCompletionOptions,
} from "jsonmend/llm";
import { shape } from "jsonmend/schema";
import { withServer } from "../support/loopback.ts";
import { PROVIDERS } from "../support/providers/mod.ts";
import { FAULT, REFUSAL, type Script, serverEvents } from "../support/providers/provider.ts";
import { assertRefused, valueOf } from "../support/results.ts";
import { collect } from "../support/streams.ts";

const VALUE = { city: "São Paulo", days: 2 };
const ARGS = JSON.stringify(VALUE);
const TEXT = "Sure [1]:\n```json\n{city: 'São Paulo', days: 2,}\n```\nEnjoy!";
const CALL = { name: "forecast", args: ARGS };
const EVENT_STREAM = "text/event-stream";
const schema = shape({ city: "string", days: "number" });

const STOPS = {
  limit: { code: "TRUNCATED", message: /token limit/ },
  filter: { code: "NO_JSON", message: /content filter/ },
  refusal: { code: "NO_JSON", message: RegExp(`refused: ${REFUSAL}`) },
};

for (const [name, provider] of Object.entries(PROVIDERS)) {
  const ask = (script: Script): Promise<object> =>
    withServer(
      { type: "application/json", body: JSON.stringify(provider.whole(script)) },
      provider.ask,
    );
  const stream = (events: object[], options?: StreamCompletionOptions): Promise<unknown[]> =>
    withServer(
      { type: EVENT_STREAM, body: serverEvents(events), stalls: options?.timeout !== undefined },
      async (url) => collect(streamCompletion(await provider.askForStream(url), options)),
    );

  describe(`${name}, through its SDK`, () => {
    for (
      const [what, script] of Object.entries({
        text: { text: TEXT },
        "one tool call": { text: "Let me see.", calls: [CALL] },
      })
    ) {
      it(`gives the JSON in ${what}, and never that in the thinking`, async () => {
        assert.deepEqual(parseCompletion(await ask(script), { schema }), VALUE);
        const values = await stream(provider.events(script), { schema }) as { city?: string }[];
        assert.deepEqual(values.at(-1), VALUE);
        assert.ok(
          values.length > 1 && values.every(({ city = "" }) => VALUE.city.startsWith(city)),
        );
      });

      if (provider.askForHelper === undefined) continue;
      it(`gives ${what} through the SDK's stream helper`, async () => {
        const values = await withServer(
          { type: EVENT_STREAM, body: serverEvents(provider.events(script)) },
          (url) => collect(streamCompletion(provider.askForHelper!(url))),
        );
        assert.deepEqual(values.at(-1), VALUE);
      });
    }

    it("gives each tool call its own result", async () => {
      const calls = [CALL, { name: "forecast", args: '{"city": 1}' }, { name: "now", args: "" }];
      const response = await ask({ calls });
      const found = parseToolCalls(response, { schemas: { forecast: schema } });
      assert.deepEqual(found.map(({ id, name }) => `${id} ${name}`), [
        "call0 forecast",
        "call1 forecast",
        "call2 now",
      ]);
      assert.deepEqual([valueOf(found[0].result), valueOf(found[2].result)], [VALUE, {}]);
      assertRefused(found[1].result, { code: "SCHEMA_MISMATCH", path: ["city"] });
      assert.throws(() => parseCompletion(response), { code: "AMBIGUOUS" });
      await assert.rejects(stream(provider.events({ calls })), { code: "AMBIGUOUS" });
    });

    it("streams empty arguments as {}", async () => {
      const values = await stream(provider.events({ calls: [{ name: "now", args: "" }] }));
      assert.deepEqual(values.at(-1), {});
    });

    for (const stop of provider.stops) {
      it(`heeds the stop reason "${stop}", even after whole JSON`, async () => {
        const script = { text: ARGS, stop };
        const response = await ask(script);
        assert.throws(() => parseCompletion(response), STOPS[stop!]);
        assert.throws(() => parseToolCalls(response), STOPS[stop!]);
        await assert.rejects(stream(provider.events(script)), STOPS[stop!]);
      });
    }

    it("keeps a reply that is cut off, if that is allowed", async () => {
      const script: Script = { text: '{"city": "São', stop: "limit" };
      const options = { truncated: "keep" } as const;
      assert.deepEqual(parseCompletion(await ask(script), options), { city: "São" });
      assert.deepEqual((await stream(provider.events(script), options)).at(-1), { city: "São" });
    });

    it("refuses only the call that the token limit hit", async () => {
      const response = await ask({ calls: [CALL, { name: "wipe", args: "" }], stop: "limit" });
      const [first, last] = parseToolCalls(response);
      assert.deepEqual(valueOf(first.result), VALUE);
      assertRefused(last.result, { code: "TRUNCATED" });
      assert.equal(parseToolCalls(response, { truncated: "keep" })[1].result.truncated, true);
    });

    it("says that a reply is empty", async () => {
      const empty = { code: "NO_JSON", message: /empty/ };
      const response = await ask({});
      assert.throws(() => parseCompletion(response), empty);
      assert.deepEqual(parseToolCalls(response), []);
      await assert.rejects(stream(provider.events({})), empty);
    });

    it("fails at an error event", async () => {
      const events = [...provider.events({ text: ARGS }).slice(0, -2), provider.errorEvent];
      await assert.rejects(stream(events), ({ code, message }: JsonError) => {
        assert.equal(code, "INVALID_INPUT");
        assert.match(message, RegExp(`provider reported an error.*${FAULT}`));
        return true;
      });
    });

    it("gives up on a stream that stalls", async () => {
      const events = provider.events({ text: ARGS }).slice(0, -2);
      await assert.rejects(stream(events, { timeout: 20 }), { code: "TIMEOUT" });
    });

    if (!provider.sendsArgumentText) return;
    it("repairs arguments, but does not complete them", async () => {
      const calls = ["{days: 2,}", '{"path": "/tmp/'].map((args) => ({ name: "run", args }));
      const [repaired, cut] = parseToolCalls(await ask({ calls }));
      assert.deepEqual(valueOf(repaired.result), { days: 2 });
      assertRefused(cut.result, { code: "TRUNCATED" });
    });
  });
}

it("a stream helper that has ended already is refused, and not waited for", async () => {
  const provider = PROVIDERS.Anthropic;
  await withServer(
    { type: EVENT_STREAM, body: serverEvents(provider.events({ text: ARGS })) },
    async (url) => {
      const helper = provider.askForHelper!(url);
      await collect(helper);
      await assert.rejects(collect(streamCompletion(helper)), {
        code: "INVALID_INPUT",
        message: /had ended/,
      });
    },
  );
});
