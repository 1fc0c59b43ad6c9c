import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { diagnose, isValid, JsonError, parse, repair, safeParse } from "jsonmend";
import { assertRefused, replay, valueOf } from "../support/results.ts";

const FRAGMENTS = [
  ...'{}[]():,"""\'`“”\\/#+-.=; \n\t\0\ufeff😀',
  ...['"a"', '"b":', "key", "two words", "0", "12", "1e", "0x", "true", "None", "NaN", "..."],
  ...["//", "/*", "*/", "```", '\\"', "\\u00", "\\n", '""', "&quot;", "f(", "=>"],
];

const fragment = fc.constantFrom(...FRAGMENTS);
const soup = fc.array(fragment, { maxLength: 14, size: "max" }).map((parts) => parts.join(""));
const value = fc.oneof(
  fc.jsonValue({ maxDepth: 3, stringUnit: "binary" }),
  fc.jsonValue({ maxDepth: 3, stringUnit: fragment }),
);
const layout = fc.constantFrom("", " ", "\t");
const valid = fc.tuple(value, layout).map(([root, indent]) => JSON.stringify(root, null, indent));
const container = valid.filter((text) => /^[[{]/.test(text));
const spliced = fc.tuple(container, fc.nat(), fc.nat(3), fc.oneof(fragment, fc.constant("")))
  .map(([text, place, lost, added]) => {
    const at = place % text.length;
    return text.slice(0, at) + added + text.slice(at + lost);
  });
const broken = fc.oneof(soup, soup.map((text) => `{"a":${text}}`), spliced);
const truncated = fc.constantFrom("keep" as const, "drop" as const);

function check<T>(input: fc.Arbitrary<T>, numRuns: number, test: (input: T) => void): void {
  fc.assert(fc.property(input, test), { seed: 1, numRuns });
}

describe("any valid document", () => {
  it("is unchanged, with an empty report", () => {
    check(valid, 200, (text) => {
      assert.deepEqual(diagnose(text), { ok: true, value: text, repairs: [], truncated: false });
      assert.deepEqual(parse(text, { unsafeKeys: "keep" }), JSON.parse(text));
    });
  });

  it("is unchanged by the scanner, when a fault stands next to it", () => {
    check(valid, 300, (text) => assert.equal(repair(`/**/${text}`), text));
  });

  it("has the same value when it is built from tokens", () => {
    check(valid, 200, (text) => {
      const built = parse(text, { unsafeKeys: "keep", duplicateKeys: "error" });
      assert.deepEqual(built, JSON.parse(text));
    });
  });

  it("is repaired and flagged wherever it is cut", () => {
    check(container, 60, (text) => {
      for (let length = 1; length < text.length; length++) {
        const prefix = text.slice(0, length);
        assertRefused(safeParse(prefix), { code: "TRUNCATED" });
        for (const truncated of ["keep", "drop"] as const) {
          const result = diagnose(prefix, { truncated });
          assert.ok(result.truncated && isValid(valueOf(result)), prefix);
        }
      }
    });
  });
});

describe("any text", () => {
  it("is refused, or repaired for good with a report that replays", () => {
    check(fc.tuple(broken, truncated), 1500, ([text, truncated]) => {
      const result = diagnose(text, { truncated });
      if (!result.ok) return assert.ok(result.error instanceof JsonError);
      assert.ok(isValid(result.value));
      assert.equal(repair(result.value), result.value);
      assert.equal(replay(text, result.repairs), result.value);
      assert.equal(repair(text, { truncated }), result.value);
    });
  });

  it("is accepted without repair exactly when it is valid", () => {
    check(broken, 500, (text) => {
      assert.equal(safeParse(text, { unsafeKeys: "keep" }).ok, isValid(text));
    });
  });

  it('is accepted by "safe" exactly when its repair needs no guess', () => {
    check(broken, 500, (text) => {
      const { ok, repairs } = diagnose(text);
      const isSure = ok && repairs.every((each) => !each.guess);
      assert.equal(diagnose(text, { repair: "safe" }).ok, isSure);
    });
  });

  it("has a report that replays after any rules", () => {
    const rule = fc.tuple(fragment, soup).map(([from, to]) => ({
      name: from,
      apply: (text: string) => text.replaceAll(from, to),
    }));
    check(fc.tuple(broken, fc.array(rule, { maxLength: 3 })), 500, ([text, rules]) => {
      const result = diagnose(text, { rules });
      if (result.ok) assert.equal(replay(text, result.repairs), result.value);
      else assert.ok((result.error.offset ?? 0) <= text.length);
    });
  });
});

describe("any bytes", () => {
  it("give a value or a JsonError", () => {
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0x22, 0x5b, 0xfe, 0xff));
    check(fc.tuple(fc.array(byte), fc.boolean()), 500, ([bytes, repair]) => {
      const result = safeParse(Uint8Array.from(bytes), { repair });
      assert.ok(result.ok ? result.value !== undefined : result.error instanceof JsonError);
    });
  });
});
