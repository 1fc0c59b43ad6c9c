// Tool calls that carry excerpts of real files, with the quotes in them left raw.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { extname, join } from "node:path";
import { isValidJson } from "./damage.ts";
import { type Damage, LAYOUTS, LINE_BREAKS, writeWith } from "./draft.ts";
import { createRandom, type Random } from "./random.ts";
import type { Json, JsonObject } from "./records.ts";

export interface FileCall {
  language: string;
  tool: string;
  hasRawLineBreaks: boolean;
  text: string;
  original: Json;
  schema: JsonObject;
}

const LANGUAGES: Record<string, string> = {
  ".ts": "TypeScript",
  ".py": "Python",
  ".json": "JSON",
  ".html": "HTML",
  ".md": "Markdown",
  ".yml": "YAML",
  ".yaml": "YAML",
  ".sh": "shell",
};
const LARGEST_FILE = 300_000;
const LONGEST_EXCERPT = 6000;
const MOST_ATTEMPTS = 2000;

/** The files under some folders, by language. Links are not followed. */
export function filesIn(folders: readonly string[]): Map<string, string[]> {
  const files = new Map<string, string[]>();
  const pending = [...folders];
  for (const folder of pending) {
    const entries = readdirSync(folder, { withFileTypes: true });
    for (const entry of entries.sort((a, b) => a.name < b.name ? -1 : 1)) {
      const [path, language] = [join(folder, entry.name), LANGUAGES[extname(entry.name)]];
      if (entry.isDirectory()) pending.push(path);
      else if (entry.isFile() && language !== undefined && statSync(path).size < LARGEST_FILE) {
        if (!files.has(language)) files.set(language, []);
        files.get(language)!.push(path);
      }
    }
  }
  return files;
}

function excerptOf(lines: readonly string[], random: Random): string {
  const start = random.chance(0.15) ? 0 : random.int(0, lines.length - 1);
  const excerpt = lines.slice(start, start + random.int(1, random.pick([5, 20, 60]))).join("\n");
  return random.chance(0.5) ? excerpt : `${excerpt}\n`;
}

type Arguments = [value: JsonObject, schema: JsonObject];
type Member = [key: string, value: Json, schema: JsonObject, isOptional?: boolean];

const [STRING, BOOLEAN] = [{ type: "string" }, { type: "boolean" }];

/** The members come in any order, and an optional one may be absent. */
function objectOf(members: readonly Member[], random: Random): Arguments {
  const present = members.filter(([, , , isOptional]) => !isOptional || random.chance(0.5))
    .map((member) => ({ member, rank: random.int(0, 999) })).sort((a, b) => a.rank - b.rank);
  return [Object.fromEntries(present.map(({ member: [key, value] }) => [key, value])), {
    type: "object",
    properties: Object.fromEntries(members.map(([key, , schema]) => [key, schema])),
    required: members.filter(([, , , isOptional]) => !isOptional).map(([key]) => key),
    additionalProperties: random.chance(0.5),
  }];
}

type Tool = (path: Member, excerpt: () => string, random: Random) => Arguments;

const TOOLS: Record<string, Tool> = {
  write: (path, excerpt, r) =>
    objectOf([path, ["content", excerpt(), STRING], ["description", "Add it", STRING, true]], r),
  append: (path, excerpt, r) =>
    objectOf([path, ["text", excerpt(), STRING], ["create", true, BOOLEAN, true]], r),
  edit: (path, excerpt, r) =>
    objectOf([
      path,
      ["old", excerpt(), STRING],
      ["new", excerpt(), STRING],
      ["replace_all", false, BOOLEAN, true],
    ], r),
  "nested edit": (path, excerpt, r) => {
    const edits = r.list(
      1,
      2,
      () => objectOf([["old", excerpt(), STRING], ["new", excerpt(), STRING]], r),
    );
    const list: Member = ["edits", edits.map(([value]) => value), {
      type: "array",
      items: edits[0][1],
    }];
    const inner = objectOf([path, list], r);
    return objectOf([["name", "edit", STRING], ["arguments", ...inner]], r);
  },
};

function drawCall(language: string, path: string, random: Random): FileCall | undefined {
  const lines = readFileSync(path, "utf8").split("\n");
  const excerpts: string[] = [];
  const excerpt = (): string => excerpts[excerpts.push(excerptOf(lines, random)) - 1];
  const tool = random.pick(Object.keys(TOOLS));
  const [original, schema] = TOOLS[tool](
    ["path", `src/a${extname(path)}`, STRING],
    excerpt,
    random,
  );
  if (!excerpts.join("").includes('"') || excerpts.some(({ length }) => length > LONGEST_EXCERPT)) {
    return;
  }
  const hasRawLineBreaks = random.chance(0.5);
  const leaveRaw: Damage = ({ tokens }) => {
    for (const token of tokens) token.escaped = hasRawLineBreaks ? "\\" : `\\\t${LINE_BREAKS}`;
    return true;
  };
  const text = writeWith(original, [leaveRaw], random.pick(LAYOUTS), random, 1)!;
  return isValidJson(text)
    ? undefined
    : { language, tool, hasRawLineBreaks, text, original, schema };
}

export function* fileCalls(
  files: ReadonlyMap<string, readonly string[]>,
  seed: number,
  countPerLanguage: number,
): Generator<FileCall> {
  const random = createRandom(seed);
  for (const [language, paths] of files) {
    for (let count = 0, attempts = 0; count < countPerLanguage && attempts++ < MOST_ATTEMPTS;) {
      const call = drawCall(language, random.pick(paths), random);
      if (call === undefined) continue;
      [count, attempts] = [count + 1, 0];
      yield call;
    }
  }
}
