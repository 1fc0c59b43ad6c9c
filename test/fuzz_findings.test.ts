// Inputs on which the fuzzer once found a fault. Each now goes through every oracle many times.
import { after, it } from "node:test";
import { createPool } from "jsonmend/pool";
import { createRandom } from "../bench/support/random.ts";
import { ORACLES } from "./fuzz/oracles.ts";

const TRIES = 40;
const FINDINGS = [
  "",
  '("a":/*\\"a',
  "[a\n <ref *1> ]",
  '{"t":1,"v":[4,5]\n{"t"',
  '{b":1,"é":["\na\\"b",["a\\',
  '{"é":""}":""}\r\n{"a":{"a":[]}-',
  '{"é":\x1e"x"}\n"😀,]"',
  '"a"\r\n[\n {\n  "a": "l\n"\n }\n]\r"\n""\n',
  '[{}]\r]\r\n""\r\n[[.5,1],{}]\r\n""',
  '```json\n{"team": {"w": 8}\n```\nLet me know if you want the losses too.',
  '{"crew": [{"post": "cook"]\ufeff }}',
  '{"crew": [{"post": "cook"]\u00a0}}',
  '{"au [12:06 +0000] "POST /v1 HTTP/1.1" 201 34 {"poll": 5, "choice": "b"} 0.012 and more',
];

const pool = createPool({ size: 1, threshold: 0 });
after(() => pool.close());

for (const text of FINDINGS) {
  it(`the oracles hold for ${JSON.stringify(text)}`, async () => {
    for (let seed = 0; seed < TRIES; seed++) {
      const random = createRandom(seed);
      for (const check of Object.values(ORACLES)) await check(text, random, pool);
    }
  });
}
