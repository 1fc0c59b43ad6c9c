import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { parseCompletion, streamCompletion } from "jsonmend/llm";
import { withServer } from "../support/loopback.ts";
import { PROVIDERS } from "../support/providers/mod.ts";
import { FAULT, serverEvents } from "../support/providers/provider.ts";
import { collect, everySplit } from "../support/streams.ts";

const last = async (...args: Parameters<typeof streamCompletion>): Promise<unknown> =>
  (await collect(streamCompletion(...args))).at(-1);
const textEvent = (content: string): string =>
  `data: ${JSON.stringify({ choices: [{ delta: { content } }] })}`;

describe("raw server-sent events", () => {
  for (const [name, provider] of Object.entries(PROVIDERS)) {
    const events = provider.events({ text: '["é😀"]' });

    it(`of ${name} give the same value at every split`, async () => {
      for (const chunks of everySplit(new TextEncoder().encode(serverEvents(events)))) {
        assert.deepEqual(await last(chunks), ["é😀"]);
      }
    });

    it(`of ${name} are read from a response`, async () => {
      const answer = { type: "text/event-stream", body: serverEvents(events) };
      assert.deepEqual(await withServer(answer, async (url) => last(await fetch(url))), ["é😀"]);
    });

    it(`of ${name} fail at an error event`, async () => {
      const text = serverEvents([...events.slice(0, -1), provider.errorEvent]);
      await assert.rejects(last([text]), { code: "INVALID_INPUT", message: RegExp(FAULT) });
    });

    if (name === "Gemini") continue;
    it(`of ${name} that end before a call's arguments do not give {}`, async () => {
      const all = provider.events({ calls: [{ name: "wipe", args: '{"only": "tmp"}' }] });
      const begun = all.slice(
        0,
        all.findIndex((event) => JSON.stringify(event).includes("wipe")) + 1,
      );
      await assert.rejects(last([serverEvents(begun)]), { code: "TRUNCATED" });
    });
  }

  it("may have comments, unknown events, data on several lines, and any line ending", async () => {
    const lines = [
      ...["", ": keep-alive", "", "event: new", 'data: {"type": "new"}', "", "id: 1"],
      ...[textEvent("[1,"), "", 'data:{"choices":', 'data: [{"delta": {"content": "2]"}}]}', ""],
      "data: [DONE]",
    ];
    for (const ending of ["\n", "\r\n", "\r"]) {
      for (const chunks of everySplit(lines.join(ending))) {
        assert.deepEqual(await last(chunks), [1, 2]);
      }
    }
  });

  it("that are cut within an event are never taken for the payload", async () => {
    for (const before of ["", `${textEvent("[1]")}\n\n`]) {
      const text = before + textEvent("[2]").slice(0, -5);
      await assert.rejects(last([text], { truncated: "keep" }), { code: "TRUNCATED" });
    }
  });

  it("are told from a reply that only starts like them", async () => {
    for (const text of ['data: {"type": "cat"}', 'id: 7\nbody: {"a": 1}', ':) {"a": 1}\n\nBye']) {
      for (const chunks of everySplit(text)) {
        assert.deepEqual(await last(chunks), parseCompletion(text));
      }
    }
  });

  it("count toward maxBytes while an event is unfinished", async () => {
    const chunks = [`${textEvent("[")}\n\n`, ...Array(100).fill("data: 12345\n")];
    await assert.rejects(last(chunks, { maxBytes: 200 }), { code: "TOO_LARGE" });
  });
});
