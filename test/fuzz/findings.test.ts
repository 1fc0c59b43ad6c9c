// Inputs on which the fuzzer once found a fault. Each now goes through every oracle many times.
import { after, it } from "node:test";
import { createPool } from "jsonmend/pool";
import { createRandom } from "../../bench/support/random.ts";
import { ORACLES } from "./oracles.ts";

const TRIES = 40;
const FINDINGS = [
  '"C:\\t_"',
  '["a", "\\frac"]',
  "",
  "null".repeat(9),
  "{\n".repeat(510),
  '[{"filenam"""e": "\n'.repeat(54),
  '"x"\r\n[\n {\n  "b": {\n   "a": true',
  '[{"é":[-2.5,"","a\\"b"],"a":-2.5},{}]',
  ` ["${"[".repeat(66_000)}"]`,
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
  '[{},"a\\"b"]\r]\r\n""\r\n[[[],-2.5,.5,1],{}]\r\n""',
  '[{},"a\\"b"]\r]\r\n[[]]\r\n[]\r\n[]',
  '{}\r\n{"\u00e9":[],"a":[null]}\r}\r\n"x"',
  'S"andinndings:\n```json\n{"team": {"name": "Herons", "wins": 8}\n```\nLet me know if you want the loses too.',
  '~~~yaml\nsizs: [1, 2, 3]\nowner: {"te: {"team": "ops"}\n~~~\nbecomes\n~~~json\n{"sizes": [1, 2, 3], "owner" {"team": "ops"}}\n~~~',
  'The schema is:\n```json\n{"type": "object", "properties": {\uff0c"river": {"type": "string\u00e9"}, "km": {"tym": {"type": "number"}}, "required": ["river", "km"]}\n```\nAnd my answer:\n```json\n{"river": "Alder", "km": 44}\n```',
  '{"b":Happy ...o help. The packing list:\n\n```json\n{on\n{"socks": 4, "torch": true}\n```\n\nEnjoy the trip!',
  '<think>\u0412\u043e\u0437\u043c\u043e\u0436\u043d\u043e, {"\u0433\u043e\u0440\u043e\u0434": "\u0422\u0432\u0435\u0440\u044c"},Standings:\n```json\n{"team": {"name": "Herons", "wins": 8}\n```\nLet me know if you want the losses too.',
  '{}\r}\r\n{}\r\n"x"\r\n[-\r\n[-2.5]2.5]',
  '{"a":"l\\nm","\u00e9":""}\rm"}\rm","}\rm"}\rm","\u00e9":""}\r\n{"a":""}',
  '{\n  "crew": [\n    {\n      "post": "cook"\n    ]\ufeff  }\n}',
  '{"author":{"name":"Ada","verified":true,"bio":"<a href=\\"https://example.com/recipe/3477\\">refurbished monitor</a> - <img src=\\"/kettle.png\\" alt=\\"\\" />"},"ra},"rating":4,"pros":["\\"refurbished recipStandings:\n```json\n{"team": {"name": "Herons", "wins": 8}\n```\nLet me know if you want the losses too.',
  '{"\u00e9":{"b":1},"b":""}\r\n{"\u00e9":{},"a":[]}\r\n{"time":"2026-03-29T22:38:53.000Z","level":"debug","message":"bright ticket","context":<final_answer>\n```json\n{"winner": ```mermaid\ngraph TD; A["Start"] --> B{"Paid?"}\n```\n```ruby\norder = { "paid" => false, "lines" => [1, 2] }\n```\nNext state:\n\n{"state": "remind"}',
  '{"kiln": 2, "glaze": nu]',
];

const pool = createPool({ size: 1, threshold: 0 });
after(() => pool.close());

for (const text of FINDINGS) {
  it(`the oracles hold for ${JSON.stringify(text.slice(0, 200))}`, async () => {
    for (let seed = 0; seed < TRIES; seed++) {
      const random = createRandom(seed);
      for (const check of Object.values(ORACLES)) await check(text, random, pool);
    }
  });
}
