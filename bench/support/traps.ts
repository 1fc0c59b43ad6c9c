// Damaged text that tempts a reader into a wrong value. Unlike that of damage.ts, it need not be
// recoverable: the only demand is that no wrong reading passes for certain.
import { type DamageName, DAMAGES, isValidJson } from "./damage.ts";
import {
  contains,
  type Damage,
  everywhere,
  hereAndThere,
  LAYOUTS,
  once,
  requote,
  stopEscaping,
  type Token,
  writeWith,
} from "./draft.ts";
import { createRandom, type Random } from "./random.ts";
import { type Json, randomRecord } from "./records.ts";

export interface Trap {
  kind: string;
  text: string;
  /** Nothing if no one value was meant, so that only a refusal is right. */
  original: Json | undefined;
  extract: boolean;
}

type Fragment = (random: Random) => string;

const words = (text: string): Fragment => (r) => r.pick(text.split(" "));
const word = words(
  "oak note table report new build token north radio font tiger backup x64 music data",
);
const number: Fragment = (r) => String(r.int(1, r.pick([9, 99, 9999])));
const command = words(
  "frac{1}{2} times boxed{4} neq theta beta rho tan(x) text{cm} right) nabla binom{4}{2} to ne " +
    "forall tau nu bar{x} begin{cases} rfloor tfrac{1}{3} top not rm sqrt{2} alpha underline{a} xi",
);
const folders: Fragment = (r) => r.list(1, 3, () => word(r)).join("\\");
const host: Fragment = (r) =>
  r.pick([`cdn.${word(r)}.com`, "localhost", `${word(r)}:8080`, "10.0.0.1"]);

const WITH_BACKSLASHES: Fragment[] = [
  (r) => `So $${number(r)} \\${command(r)} y$ holds.`,
  (r) => `First line.\nThen $x\\${command(r)} ${number(r)}$.`,
  (r) => `\\(a \\${command(r)} b\\)`,
  (r) => `${r.pick([..."CDEZc"])}:\\${folders(r)}`,
  (r) => `Saved to ${r.pick([..."CD"])}:\\${folders(r)}\\${word(r)}.txt today`,
  (r) => `${r.pick([".", "..", "%APPDATA%", "\\\\nas"])}\\${folders(r)}`,
  (r) => `src\\${folders(r)}.json`,
  (r) => `\\b${r.pick([word(r), "[A-Z]+", "(a|b)", "\\d+"])}\\b`,
];

const WITHOUT_QUOTES: Fragment[] = [
  (r) => `#${r.pick(["00ff00", "fff", "A1B2C3D4"])}`,
  (r) => `#${word(r)}${r.pick(["", ` #${word(r)}`, " first"])}`,
  (r) => `${number(r)} #${number(r)}${r.pick(["", "-B"])}`,
  (r) => `//${host(r)}${r.pick(["", `/${word(r)}.js`])}`,
  (r) => `${number(r)}//${number(r)}`,
  (r) =>
    `${words("NOT VARCHAR Math.sqrt abs Sum Decimal32 translateX url")(r)}(${
      r.pick([number(r), "true", "'a'", "[1, 2]"])
    })`,
  (r) => r.pick(["...", "…", `... ${number(r)} more`, `${number(r)}...`]),
  (r) =>
    r.pick([
      `(${number(r)})`,
      `(${word(r)})`,
      "(1,500)",
      `(${number(r)} * 4) / 10`,
      "(555) 010-0199",
    ]),
  (r) =>
    r.pick([
      "+14155550123",
      "2024_01_15",
      `${number(r)}L`,
      "0x71C7656EC7ab88b098defB751B",
      "none",
      "nil",
    ]),
  (r) =>
    r.pick([`{{${word(r)}}}`, `\${${word(r)}}`, `<${word(r)}>`, `>${number(r)}`, `:${word(r)}`]),
];

/** Puts a value in the place of some string or number, or beside the others. */
function planted(value: Json, trap: Json, random: Random): Json {
  if (typeof value !== "object" || value === null) return trap;
  const keys = Object.keys(value);
  if (keys.length === 0 || random.chance(0.2)) {
    return Array.isArray(value)
      ? [...value, trap]
      : { ...value, extra: random.pick([trap, [trap], [1, trap, 2]]) };
  }
  const chosen = random.pick(keys);
  const entries = Object.entries(value).map((
    [key, child],
  ): [string, Json] => [key, key === chosen ? planted(child, trap, random) : child]);
  return Array.isArray(value) ? entries.map(([, child]) => child) : Object.fromEntries(entries);
}

/** Faults whose repair is certain, so that the trap alone decides. */
const HARMLESS: DamageName[] = [
  "unquoted keys",
  "single quotes",
  "trailing commas",
  "comments",
  "raw line breaks",
  "missing commas",
  "Python repr",
];

function damaged(value: Json, trap: Damage[], random: Random): string | undefined {
  const others = random.list(0, 2, () => DAMAGES[random.pick(HARMLESS)]);
  return writeWith(
    value,
    [...others, ...trap],
    random.pick(LAYOUTS),
    random,
    random.pick([0.2, 1]),
  );
}

type Draw = (random: Random) => Pick<Trap, "original"> & { text: string | undefined };

const rawBackslashes: Draw = (r) => {
  const original = planted(randomRecord(r), r.pick(WITH_BACKSLASHES)(r), r);
  return { original, text: damaged(original, [everywhere(contains(/\\/), stopEscaping("\\"))], r) };
};

const lostQuotes: Draw = (r) => {
  const trap = r.pick(WITHOUT_QUOTES)(r);
  const original = planted(randomRecord(r), trap, r);
  const unquote = everywhere(({ text }) => text === trap, (token) => {
    requote(token, "");
    token.escaped = "";
  });
  return { original, text: damaged(original, [unquote], r) };
};

const leftOut: Draw = (r) => {
  const isItem = ({ kind, inArray }: Token) => kind === "string" && inArray;
  const shorten = r.pick([once, hereAndThere])(isItem, (token) => {
    requote(token, "");
    token.text = r.pick(["...", "…", "... 12 more items"]);
  });
  return { original: undefined, text: damaged(randomRecord(r), [shorten], r) };
};

const LEADS = [
  "",
  "Here is the result:\n",
  "Output: ",
  "The first one:\n",
  "Not sure, but:\n",
  "Input:\n",
];
const JOINTS = [
  ",\n",
  "\n",
  ", ",
  " ",
  "\n\n",
  "\nand\n",
  "\nor maybe\n",
  "\nThe final one:\n",
  "\n2. ",
];

const severalPayloads: Draw = (r) => {
  const values = r.list(2, 4, () => randomRecord(r));
  const write = (value: Json): string => {
    const json = JSON.stringify(value, null, r.pick([0, 2]));
    return r.chance(0.25) ? `\n\`\`\`json\n${json}\n\`\`\`\n` : json;
  };
  return { original: values, text: r.pick(LEADS) + values.map(write).join(r.pick(JOINTS)) };
};

/** A payload that has lost its head, or has nonsense in it, so that only its inner values are sound. */
const largerValue: Draw = (r) => {
  const original = randomRecord(r);
  const json = JSON.stringify(original, null, r.pick([0, 2]));
  const at = r.pick(
    [...json.matchAll(/[,[{](?=\s*["[{])/g)].map(({ index }) => index + 1).concat(1),
  );
  const text = r.chance(0.5) ? json.slice(at) : `${json.slice(0, at)} ::: ${json.slice(at)}`;
  const isInString = json.slice(0, at).replace(/"(?:[^"\\]|\\.)*"/g, "").includes('"');
  return { original, text: isInString ? undefined : r.pick(LEADS) + text };
};

const KINDS: Record<string, [Draw, extract: boolean]> = {
  "raw backslashes": [rawBackslashes, false],
  "lost quotes": [lostQuotes, false],
  "items left out": [leftOut, false],
  "several payloads": [severalPayloads, true],
  "part of a larger value": [largerValue, true],
};

export function* traps(seed: number, countPerKind: number): Generator<Trap> {
  const random = createRandom(seed);
  for (const [kind, [draw, extract]] of Object.entries(KINDS)) {
    for (let count = 0; count < countPerKind;) {
      const { text, original } = draw(random);
      if (text === undefined || isValidJson(text)) continue;
      count++;
      const isInProse = !extract && random.chance(0.25);
      yield {
        kind,
        original,
        text: isInProse ? `Sure:\n${text}\nDone.` : text,
        extract: extract || isInProse,
      };
    }
  }
}
