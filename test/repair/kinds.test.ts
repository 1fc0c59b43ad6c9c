import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { diagnose, type RepairKind } from "jsonmend";
import { errorOf, repairAndReplay } from "../support/results.ts";

/** Each input has one kind of fault. The kinds that an option or a schema brings have their own files. */
const EXAMPLES: Record<
  Exclude<RepairKind, "rule" | "surrounding-text" | "coercion">,
  [input: string, output: string]
> = {
  "comment": ["[/* one */1]", "[1]"],
  "invisible-character": ["[\u200b1]", "[1]"],
  "stray-backslash": ["[1,\\n2]", "[1,2]"],
  "ellipsis": ["[1,...,9]", "[1,9]"],
  "code-fence": ["```json\n[1]\n```", "[1]"],
  "wrapper": ['[ObjectId("5f")]', '["5f"]'],
  "template-braces": ['{{"a":1}}', '{"a":1}'],
  "over-escaped": ['{\\"a\\":1}', '{"a":1}'],
  "doubled-quotes": ['{""a"":1}', '{"a":1}'],
  "html-entities": ["{&quot;a&quot;:1}", '{"a":1}'],
  "unquoted-key": ["{a:1}", '{"a":1}'],
  "unquoted-value": ['{"at":12:30}', '{"at":"12:30"}'],
  "quote-style": ["['a',“b”]", '["a","b"]'],
  "mismatched-quote": [`{"a":"b',"c":1}`, '{"a":"b","c":1}'],
  "inner-quote": ['["a 24" screen"]', '["a 24\\" screen"]'],
  "missing-quote": ['{"a":"b,"c":1}', '{"a":"b","c":1}'],
  "concatenation": ['["a" + "b"]', '["ab"]'],
  "control-character": ['["a\nb"]', '["a\\nb"]'],
  "escape-style": [`["it\\'s"]`, `["it's"]`],
  "invalid-escape": ['["\\d+"]', '["\\\\d+"]'],
  "missing-comma": ['{"a":1 "b":2}', '{"a":1, "b":2}'],
  "trailing-comma": ["[1,]", "[1]"],
  "extra-comma": ["[,1]", "[1]"],
  "separator-style": ['{"a"=>1}', '{"a":1}'],
  "missing-colon": ['{"a" 1}', '{"a": 1}'],
  "missing-value": ['{"a":}', '{"a":null}'],
  "missing-bracket": ['{"a":[1}', '{"a":[1]}'],
  "extra-bracket": ['{"a":1}}', '{"a":1}'],
  "wrong-bracket": ['{"a":1]', '{"a":1}'],
  "bracket-style": ['{"a":(1,2)}', '{"a":[1,2]}'],
  "multiple-roots": ["{}{}", "[{},{}]"],
  "number-style": ["[.5,+1,0x1F,1_000]", "[0.5,1,31,1000]"],
  "non-finite-number": ["[NaN,-Infinity]", "[null,null]"],
  "literal-style": ["[True,None,undefined]", "[true,null,null]"],
  "regular-expression": ['{"a":/b+/i}', '{"a":"/b+/i"}'],
  "placeholder": ['{"a":[Circular *1]}', '{"a":"[Circular *1]"}'],
  "truncation": ['"cut of', '"cut of"'],
};

describe("a fault is repaired, reported and forbidden under its kind", () => {
  for (const kind of Object.keys(EXAMPLES) as (keyof typeof EXAMPLES)[]) {
    it(kind, () => {
      const [input, output] = EXAMPLES[kind];
      assert.equal(repairAndReplay(input, { repair: { only: [kind] } }).trim(), output);
      assert.deepEqual(new Set(diagnose(input).repairs.map((each) => each.kind)), new Set([kind]));
      const { message } = errorOf(diagnose(input, { repair: { except: [kind] } }));
      assert.match(message, RegExp(`"${kind}"`));
    });
  }
});
