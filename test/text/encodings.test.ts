import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { parse, repair, safeParse } from "jsonmend";
import { encode, UNICODE_ENCODINGS } from "../support/bytes.ts";
import { assertRefused, errorOf, valueOf } from "../support/results.ts";

for (const encoding of UNICODE_ENCODINGS) {
  describe(encoding, () => {
    it("is detected with or without a mark, or named", () => {
      for (const text of ['{"é":"€😀\ufffd"}', '"日本"', "1", " []"]) {
        for (const bytes of [encode(text, encoding), encode(`\ufeff${text}`, encoding)]) {
          assert.deepEqual(parse(bytes), JSON.parse(text));
          assert.deepEqual(parse(bytes, { encoding }), JSON.parse(text));
        }
      }
    });

    it("gives offsets in the decoded text", () => {
      const bytes = encode('\ufeff["😀",]', encoding);
      assertRefused(safeParse(bytes), { offset: 6 });
      assert.equal(safeParse(bytes, { repair: true }).repairs[0].offset, 5);
    });

    it("is truncated when it ends inside a character", () => {
      const bytes = encode('["a😀', encoding);
      for (const lost of [1, 2, 3]) {
        const cut = bytes.subarray(0, -lost);
        assertRefused(safeParse(cut), { code: "TRUNCATED" });
        const result = safeParse(cut, { repair: true });
        assert.deepEqual([valueOf(result), result.truncated], [["a"], true]);
      }
    });
  });
}

describe("bytes", () => {
  it("may be a buffer, or a view of part of one", () => {
    assert.deepEqual(parse(encode("[1]").buffer), [1]);
    assert.deepEqual(parse(encode("x[1]x").subarray(1, -1)), [1]);
  });

  it("hold no JSON when there are none", () => {
    assertRefused(safeParse(new Uint8Array()), { code: "NO_JSON" });
  });

  it("in another encoding are refused, even by repair, until it is named", () => {
    const bytes = Uint8Array.of(0x22, 0x61, 0x80, 0xe9, 0x22);
    for (const result of [safeParse(bytes), safeParse(bytes, { repair: true })]) {
      assertRefused(result, { code: "INVALID_ENCODING", offset: 2 });
      assert.match(errorOf(result).message, /"encoding" option/);
    }
    assert.equal(repair(bytes, { encoding: "windows-1252" }), '"a€é"');
  });

  it("that are not Unicode are refused", () => {
    const overlong = Uint8Array.of(0x22, 0xc0, 0xaf, 0x22);
    const strayTail = Uint8Array.of(0x5b, 0x5d, 0xe2);
    const surrogates = [encode('"\ud800"', "utf-16le"), encode('"\udc00"', "utf-32be")];
    for (const bytes of [overlong, strayTail, ...surrogates]) {
      assertRefused(safeParse(bytes, { repair: true }), { code: "INVALID_ENCODING" });
    }
  });
});
