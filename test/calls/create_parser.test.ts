import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { type CacheOptions, createParser, type Repair } from "jsonmend";
import { encode } from "../support/bytes.ts";
import { assertRefused, valueOf } from "../support/results.ts";

/** Returns a function that parses a text, and tells whether the cache had it. */
function cacheProbe(cache: boolean | CacheOptions): (text: string) => boolean {
  let isHit: boolean;
  const { parse } = createParser({
    cache,
    reviver(_key, value) {
      isHit = false;
      return value;
    },
  });
  return (text) => {
    isHit = true;
    assert.deepEqual(parse(text), JSON.parse(text));
    return isHit;
  };
}

for (const cache of [false, true]) {
  describe(`createParser with cache: ${cache}`, () => {
    it("applies its options to every call", () => {
      const { parse, safeParse } = createParser({ cache, repair: true, maxItems: 1 });
      for (const input of ["[1,]", "[1,]", encode("[1,]")]) {
        assert.deepEqual(parse(input), [1]);
        assert.equal(safeParse(input).repairs.length, 1);
        assert.throws(() => parse("[1,2]"), { code: "LIMIT_EXCEEDED" });
      }
      assertRefused(safeParse(null), { code: "INVALID_INPUT" });
    });

    it("returns the fallback", () => {
      assert.equal(createParser({ cache, fallback: "none" }).parse("{"), "none");
    });

    it("reports repairs and truncation each time", () => {
      const heard: Repair[] = [];
      const parser = createParser({ cache, repair: true, onRepair: (each) => heard.push(each) });
      const [first, second] = [parser.safeParse("[1"), parser.safeParse("[1")];
      assert.equal(second.truncated, true);
      assert.deepEqual(second, first);
      assert.deepEqual(heard, [...first.repairs, ...second.repairs]);
    });
  });
}

describe("the cache", () => {
  it("remembers only when it is on", () => {
    assert.deepEqual(["1", "1"].map(cacheProbe(true)), [false, true]);
    assert.deepEqual(["1", "1"].map(cacheProbe(false)), [false, false]);
  });

  it("forgets the least recently used beyond maxEntries", () => {
    const hits = ["1", "2", "1", "3", "1", "2"].map(cacheProbe({ maxEntries: 2 }));
    assert.deepEqual(hits, [false, false, true, false, true, false]);
  });

  it("holds at most maxBytes of UTF-8", () => {
    const hits = ['"é"', '"è"', '"è"', '"é"'].map(cacheProbe({ maxBytes: 7 }));
    assert.deepEqual(hits, [false, false, true, false]);
  });

  it("is not emptied by an input that it cannot hold", () => {
    const hits = ["1", "12345", "12345", "1"].map(cacheProbe({ maxBytes: 4 }));
    assert.deepEqual(hits, [false, false, false, true]);
  });

  it("forgets after ttl, however often it is asked", (t) => {
    const isHit = cacheProbe({ ttl: 1000 });
    t.mock.timers.enable({ apis: ["Date"] });
    try {
      const hits = [0, 999, 1, 1].map((wait) => {
        t.mock.timers.tick(wait);
        return isHit("1");
      });
      assert.deepEqual(hits, [false, true, false, true]);
    } finally {
      t.mock.timers.reset();
    }
  });

  it("cannot be corrupted through a value or a report", () => {
    const { safeParse } = createParser({ cache: true, repair: true, dates: true });
    for (let round = 0; round < 3; round++) {
      const result = safeParse('{"dates": ["1970-01-01"],}');
      const value = valueOf(result) as { dates: Date[] };
      assert.deepEqual(value, { dates: [new Date(0)] });
      assert.equal(result.repairs[0].removed, ",");
      value.dates.pop()!.setTime(1);
      Reflect.set(result.repairs[0], "removed", "changed");
    }
  });

  it("never shares an instance that a reviver made", () => {
    const { parse } = createParser({ cache: true, reviver: (_key, value) => new Set([value]) });
    (parse("1") as Set<number>).clear();
    assert.deepEqual(parse("1"), new Set([1]));
  });

  it("keeps __proto__ an own key", () => {
    const { parse } = createParser({ cache: true, unsafeKeys: "keep" });
    const text = '{"__proto__":{"a":1}}';
    assert.deepEqual([text, text].map((each) => JSON.stringify(parse(each))), [text, text]);
  });
});
