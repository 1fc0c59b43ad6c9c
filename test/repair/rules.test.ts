import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { diagnose, parse, type Rule, safeParse } from "jsonmend";
import { assertRefused, repairAndReplay } from "../support/results.ts";

function replacing(from: string, to: string): Rule {
  return { name: from, apply: (text) => text.replaceAll(from, to) };
}

const nil = replacing("<nil>", "null");
const mustNotRun: Rule = { name: "unreached", apply: () => assert.fail() };

describe("rules", () => {
  it("are reported by name, next to other repairs", () => {
    assert.deepEqual(diagnose("[<nil>, 1,]", { rules: [nil] }).repairs, [
      { kind: "rule", rule: "<nil>", offset: 1, removed: "<nil>", inserted: "null", guess: false },
      { kind: "trailing-comma", offset: 9, removed: ",", inserted: "", guess: false },
    ]);
  });

  it("never see valid input", () => {
    assert.deepEqual(parse('["<nil>"]', { repair: true, rules: [mustNotRun] }), ["<nil>"]);
  });

  it("run in order until the text is valid", () => {
    const rules = [replacing("~", "<nil>"), nil, mustNotRun];
    assert.equal(repairAndReplay("[~, 1, <nil>, ~]", { rules }), "[null, 1, null, null]");
  });

  it("do not turn repair on", () => {
    assert.deepEqual(parse("[<nil>]", { rules: [nil] }), [null]);
    assertRefused(safeParse("[<nil>, x]", { rules: [nil] }), { code: "INVALID_JSON", offset: 8 });
  });

  it("may write text that needs repair in its turn", () => {
    const rules = [replacing("@", "{a: 'b',}")];
    assert.equal(repairAndReplay("[@ @", { rules }), '[{"a": "b"}, {"a": "b"}]');
  });

  it("may rewrite everything", () => {
    const rules = [{ name: "base64", apply: atob }];
    const text = JSON.stringify(Array.from({ length: 50 }, (_, index) => index));
    assert.equal(repairAndReplay(btoa(text), { rules }), text);
  });

  it("do not get past the guards", () => {
    const result = safeParse('[<nil>, {"__proto__": 1}]', { rules: [nil] });
    assertRefused(result, { code: "FORBIDDEN_KEY", offset: 9 });
  });

  it("must return text", () => {
    const rules = [{ name: "void", apply: () => undefined as never }];
    assert.throws(() => diagnose("?", { rules }), { name: "TypeError", message: /"void"/ });
  });
});
