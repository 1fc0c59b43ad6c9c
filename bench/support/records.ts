// Realistic values for benchmarks and tests to work on.
import { createRandom, type Random } from "./random.ts";

export type Json = null | boolean | number | string | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json };

/** Supplies the free-text fields of a record. */
type Writer = () => string;
type Fragment = (random: Random) => string;
type Shape = (random: Random, text: Writer) => JsonObject;

const HARD_STRING_SHARE = 0.55;

const NOUNS = (
  "monitor cable invoice server garden ticket recipe battery window report kettle camera " +
  "account shelf engine parcel lamp router jacket folder"
).split(" ");
const ADJECTIVES = (
  "quiet sturdy late cheap bright final broken perfect slow portable green refurbished " +
  "urgent optional fine premium"
).split(" ");
const VERBS = "arrived failed works changed stopped shipped improved expired restarted".split(" ");
const NAMES = "Ada Bram Chidi Dana Emeka Farah Goran Hana Ivo Jun Kira Luis".split(" ");
const REMARKS = [
  "not today",
  "it just works",
  "Wait, what?",
  "Good enough.",
  "no",
  "Stop!",
  "as is",
  "well, maybe",
  "Error: timed out",
  "24 hours",
  "true",
  "we'll see",
];

const noun: Fragment = (r) => r.pick(NOUNS);
const adjective: Fragment = (r) => r.pick(ADJECTIVES);
const name: Fragment = (r) => r.pick(NAMES);
const thing: Fragment = (r) => `${adjective(r)} ${noun(r)}`;
const clause: Fragment = (r) => `the ${thing(r)} ${r.pick(VERBS)}`;
const quotation: Fragment = (r) => `"${r.pick([adjective(r), thing(r), r.pick(REMARKS)])}"`;
const url: Fragment = (r) => `https://example.com/${noun(r)}/${r.int(1, 9999)}`;
const id: Fragment = (r) => `${noun(r).slice(0, 3)}_${r.int(1e6, 1e9).toString(36)}`;
const timestamp: Fragment = (r) => new Date(r.int(1.6e9, 1.8e9) * 1000).toISOString();

const PLAIN: Fragment[] = [
  thing,
  clause,
  (r) => `The ${noun(r)} ${r.pick(VERBS)} after ${r.int(2, 30)} days.`,
  (r) => `${name(r)} wrote that ${clause(r)}, but ${clause(r)}.`,
  (r) => `Order ${r.int(100, 9999)} for ${name(r)}`,
];

const QUOTATIONS: Fragment[] = [
  (r) => `${name(r)} said ${quotation(r)}, and ${clause(r)}.`,
  (r) => `They call it ${quotation(r)}, ${quotation(r)} or ${quotation(r)} here.`,
  (r) => `${quotation(r)}, said ${name(r)}.`,
  (r) => `"${thing(r)}," ${name(r)} replied, "and ${clause(r)}."`,
  (r) => `${quotation(r)} is what the ${noun(r)} shows`,
  (r) => `The label reads ${quotation(r)}`,
  (r) => `${name(r)} asked: ${quotation(r)}`,
  (r) => `The ${quotation(r)} ${noun(r)} ${r.pick(VERBS)}.`,
  (r) => `Chapter ${quotation(r)}: ${clause(r)}`,
  (r) => `Rated ${quotation(r)}, ${r.int(2, 90)} times (once ${quotation(r)}).`,
  (r) => `It was “${adjective(r)}”, they said.`,
];

const APOSTROPHES: Fragment[] = [
  (r) => `It's ${name(r)}'s ${noun(r)}, isn't it?`,
  (r) => `The ${noun(r)}s' colours don't match.`,
  (r) => `Those are the ${noun(r)}s', not ours`,
  (r) => `Rock 'n' roll from the '${r.int(5, 9)}0s`,
  (r) => `Marked '${adjective(r)}', then '${adjective(r)}'`,
  (r) => `l'été à ${r.int(8, 20)} h, c'est déjà ça`,
  (r) => `We’re sure ${clause(r)} 👍`,
];

const INCHES: Fragment[] = [
  (r) => `${r.int(13, 65)}" ${noun(r)}`,
  (r) => `${thing(r)}, ${r.int(4, 40)}"`,
  (r) => `${r.int(2, 12)}" x ${r.int(2, 12)}" ${noun(r)}`,
  (r) => `Fits ${r.int(11, 14)}", ${r.int(15, 17)}" and larger`,
  (r) => `Height ${r.int(4, 6)}'${r.int(0, 11)}", ${adjective(r)}`,
  (r) => `3/4" ${noun(r)} (${r.int(2, 50)} pack)`,
];

const MARKUP: Fragment[] = [
  (r) => `<a href="${url(r)}">${thing(r)}</a>`,
  (r) => `<img src="/${noun(r)}.png" alt="${r.pick(["", thing(r)])}" />`,
  (r) => `<p class="${noun(r)}" style="color: red; margin: 0">${clause(r)}</p>`,
  (r) => `<button onclick="show('${noun(r)}')">Open &amp; edit</button>`,
  (r) => `See [${thing(r)}](${url(r)} "${noun(r)}") and \`${noun(r)}\``,
];

const CODE: Fragment[] = [
  (r) => `print("${thing(r)}")`,
  (r) => `log("${noun(r)}", ${noun(r)}); // ${clause(r)}`,
  (r) => `if (${noun(r)} === "${adjective(r)}") { return [${r.int(0, 9)}]; }`,
  (r) => `${noun(r)}["${noun(r)}"] = ${r.int(0, 99)}`,
  (r) => `names = ["${name(r)}", "${name(r)}"]`,
  (r) => `Send {"${noun(r)}": "${adjective(r)}", "count": ${r.int(1, 9)}} to the API`,
  (r) => `SELECT * FROM ${noun(r)}s WHERE state = '${adjective(r)}' /* all */`,
  (r) => `grep -r "${noun(r)}" . # ${clause(r)}`,
  (r) => `Saved to C:\\Users\\${name(r)}\\${noun(r)}.txt`,
  (r) => `^\\d{${r.int(2, 5)}}\\s[a-z]+$`,
];

const LINKS: Fragment[] = [
  url,
  (r) => `${url(r)}?q=${noun(r)}&tags=a,b#top`,
  (r) => `Details at ${url(r)}, or write to ${noun(r)}@example.org`,
];

const CJK: Fragment[] = [
  (r) => `他说"${r.pick(["你好", "没问题", "明天见"])}"，然后就走了。`,
  (r) => `这款"${r.pick(["智能", "轻便"])}"产品,价格是${r.int(10, 999)}元`,
  (r) => `评价：“${r.pick(["很好", "一般"])}”，值得推荐`,
  (r) => `彼は「${r.pick(["はい", "また明日"])}」と答え、"OK"を押した。`,
  (r) => `그는 "${r.pick(["좋아요", "감사합니다"])}"라고 말했다`,
];

const LINES: Fragment[] = [
  (r) => `Dear ${name(r)},\n\n${clause(r)}.\nRegards,\n${name(r)}`,
  (r) => `Steps:\n1. Open ${quotation(r)}\n2. Check the ${noun(r)}`,
  (r) => `${noun(r)}: ${adjective(r)}\n${noun(r)}: ${r.int(1, 99)}\n`,
  (r) => `function ${noun(r)}() {\n\treturn "${adjective(r)}";\n}`,
  (r) => `Error: ${clause(r)}\r\n    at load (${noun(r)}.js:${r.int(1, 400)}:7)`,
];

// Quotations are listed twice: in real text they are the commonest trouble.
const HARD = [QUOTATIONS, QUOTATIONS, APOSTROPHES, INCHES, MARKUP, CODE, LINKS, CJK, LINES];

function plainText(r: Random): string {
  return r.pick(PLAIN)(r);
}

function hardText(r: Random): string {
  const fragments = [r.pick(r.pick(HARD))(r)];
  if (r.chance(0.3)) fragments.push(r.pick(r.pick(HARD))(r));
  if (r.chance(0.2)) fragments.splice(r.int(0, 1), 0, plainText(r));
  return fragments.join(r.pick([" ", " ", " - ", "\n"]));
}

const product: Shape = (r, text) => ({
  sku: id(r),
  title: text(),
  price: r.int(99, 99999) / 100,
  inStock: r.chance(0.7),
  tags: r.list(0, 4, () => adjective(r)),
  variants: r.list(0, 2, () => ({ label: text(), quantity: r.int(0, 500) })),
  discount: r.chance(0.5) ? null : r.int(5, 50),
});

const review: Shape = (r, text) => ({
  author: { name: name(r), verified: r.chance(0.5), bio: r.chance(0.5) ? "" : text() },
  rating: r.int(1, 5),
  pros: r.list(0, 3, text),
  posted: timestamp(r),
  body: text(),
});

const toolCall: Shape = (r, text) => ({
  id: id(r),
  name: `${r.pick(["search", "update", "create"])}_${noun(r)}`,
  arguments: { query: text(), limit: r.int(1, 100), dry_run: r.chance(0.3), filters: {} },
});

const config: Shape = (r, text) => ({
  description: text(),
  version: `${r.int(0, 9)}.${r.int(0, 20)}.${r.int(0, 9)}`,
  server: {
    endpoint: url(r),
    ports: r.list(1, 3, () => r.int(1024, 9999)),
    headers: { "Content-Type": "text/plain", "X-Note": text() },
    proxy: null,
  },
  plugins: r.list(0, 2, () => ({ name: noun(r), enabled: r.chance(0.8) })),
});

const logEntry: Shape = (r, text) => ({
  time: timestamp(r),
  level: r.pick(["debug", "info", "warn", "error"]),
  message: text(),
  context: r.chance(0.3) ? null : { request_id: id(r), "duration ms": r.int(1, 90000) / 10 },
  retry: r.chance(0.2),
});

const conversation: Shape = (r, text) => ({
  messages: r.list(1, 3, () => ({ role: r.pick(["user", "assistant"]), content: text() })),
});

const place: Shape = (r, text) => ({
  name: text(),
  outline: r.list(1, 3, () => [r.int(-18e5, 18e5) / 1e4, r.int(-9e5, 9e5) / 1e4]),
  notes: r.list(1, 2, text),
});

const SHAPES: Shape[] = [product, review, toolCall, config, logEntry, conversation, place];

/** An object, or now and then an array, in which about half of the free text is hard. */
export function randomRecord(random: Random): Json {
  const text: Writer = () => (random.chance(HARD_STRING_SHARE) ? hardText : plainText)(random);
  const shape = random.pick(SHAPES);
  if (random.chance(0.04)) return random.list(2, 4, text);
  if (random.chance(0.1)) return random.list(1, 3, () => shape(random, text));
  return shape(random, text);
}

/** A page of records with plain strings, about `bytes` long as minified JSON. */
export function documentOfSize(bytes: number, seed: number): JsonObject {
  const random = createRandom(seed);
  const items: Json[] = [];
  const tags: Json[] = [];
  const document = { id: id(random), page: random.int(1, 99), more: true, items, tags };
  const record = (): Json => random.pick(SHAPES)(random, () => plainText(random));
  const roomLeft = fill(items, bytes - JSON.stringify(document).length, record);
  fill(tags, roomLeft, () => noun(random));
  return document;
}

/** Adds items until one does not fit, and returns the room that is left. */
function fill(items: Json[], room: number, make: () => Json): number {
  while (true) {
    const item = make();
    const size = JSON.stringify(item).length + ",".length;
    if (size > room) return room;
    items.push(item);
    room -= size;
  }
}
