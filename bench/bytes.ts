// The speed of work on bytes, as ratios to decoding and the native JSON functions in the same run.
// Usage: bytes [FOLDER]     (the .json files of FOLDER join the generated documents)
import assert from "node:assert/strict";
import process from "node:process";
import { isValid, minify, parse, select } from "jsonmend";
import { type Document, messages, readFolder } from "./support/documents.ts";
import {
  atLeast,
  atMost,
  flatten,
  formatSize,
  measure,
  printTable,
  runtimeName,
} from "./support/measure.ts";
import { documentOfSize } from "./support/records.ts";

const SIZE = 500e3;
const MIN_VALID_SPEED_UP = 4;
const MIN_MINIFY_SPEED_UP = 3;
const MAX_TEXT_MINIFY_TO_NATIVE = 1.2;
const MAX_VALUE_TO_NATIVE = 1.5;
const ROUNDS = { rounds: 25 };
const GUARDS = {
  duplicateKeys: "error",
  bigIntegers: "bigint",
  maxStringLength: 100_000,
  maxNumberLength: 100,
  maxItems: 1_000_000,
  maxKeys: 10_000,
} as const;

const decoder = new TextDecoder();
const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

/** The way to the last scalar of a value, so that nothing can stop early. */
function lastLeaf(value: unknown): [path: string[], leaf: unknown] {
  const path: string[] = [];
  for (
    let key;
    typeof value === "object" && (key = Object.keys(value ?? {}).at(-1)) !== undefined;
  ) {
    path.push(key);
    value = Reflect.get(value!, key);
  }
  return [path, value];
}

/** The text with a comma too many near its middle, where neither end gives it away. */
function withOneFault(text: string): string {
  const at = text.length / 2 + text.slice(text.length / 2).search(/[\]}],\s*["{[]/) + 1;
  return `${text.slice(0, at)},${text.slice(at)}`;
}

async function rowFor({ name, text }: Document): Promise<string[]> {
  const [bytes, damaged] = [encode(text), encode(withOneFault(text))];
  const value: unknown = JSON.parse(text);
  const [path, leaf] = lastLeaf(value);
  const contenders = {
    native: (): unknown => JSON.parse(decoder.decode(bytes)),
    isValid: (): boolean => isValid(bytes),
    select: (): unknown => select(bytes, path),
    guarded: (): unknown => parse(bytes, GUARDS),
    repaired: (): unknown => parse(damaged, { repair: true }),
    nativeMinify: (): string => JSON.stringify(JSON.parse(decoder.decode(bytes))),
    // Reading a character makes the engine join the pieces, as any use would.
    minify: (): number => minify(bytes).charCodeAt(0),
    nativeTextMinify: (): string => JSON.stringify(JSON.parse(text)),
    textMinify: (): number => minify(text).charCodeAt(0),
  };
  assert.ok(isValid(bytes) && !isValid(damaged));
  assert.deepEqual(contenders.select(), [leaf]);
  for (const result of [contenders.guarded(), contenders.repaired(), JSON.parse(minify(bytes))]) {
    assert.deepEqual(result, value);
  }
  const time = await measure(contenders, ROUNDS);
  return [
    `${name}, ${formatSize(bytes.length)}`,
    (bytes.length / time.isValid / 1e6).toFixed(1),
    atLeast(time.native / time.isValid, MIN_VALID_SPEED_UP),
    atLeast(time.native / time.select, MIN_VALID_SPEED_UP),
    atLeast(time.nativeMinify / time.minify, MIN_MINIFY_SPEED_UP),
    atMost(time.textMinify / time.nativeTextMinify, MAX_TEXT_MINIFY_TO_NATIVE),
    atMost(time.guarded / time.native, MAX_VALUE_TO_NATIVE),
    atMost(time.repaired / time.native, MAX_VALUE_TO_NATIVE),
  ];
}

const [folder] = process.argv.slice(2);
const documents = [
  ...folder === undefined ? [] : readFolder(folder),
  { name: "records", text: flatten(JSON.stringify(documentOfSize(SIZE, 1))) },
  { name: "CJK and emoji", text: flatten(JSON.stringify(messages(3000))) },
];
const rows: string[][] = [];
for (const document of documents) rows.push(await rowFor(document));
console.log(`## Bytes on ${runtimeName()}\n`);
printTable([
  ...["Document", "isValid, GB/s", "isValid, speed", "select, speed", "minify, speed"],
  ...["minify of text, time", "Guarded parse, time", "One fault, time"],
], rows);
