// How often a tool call that holds a file with raw quotes is restored, with its schema and without.
// Usage: guided [SEED [COUNT_PER_LANGUAGE [FOLDER...]]]     (the default folder is node_modules)
import process from "node:process";
import { isDeepStrictEqual } from "node:util";
import { type Result, safeParse } from "jsonmend";
import { parseToolCalls } from "jsonmend/llm";
import { jsonSchema } from "jsonmend/schema";
import { jsonrepair } from "jsonrepair";
import { type FileCall, fileCalls, filesIn } from "./support/file_calls.ts";
import { printTable, runtimeName } from "./support/measure.ts";

type Outcome = "exact" | "wrong" | "unmarked" | "refused";

function outcomeOf(result: Result<unknown>, { original }: FileCall): Outcome {
  if (!result.ok) return "refused";
  if (isDeepStrictEqual(result.value, original)) return "exact";
  return result.repairs.some(({ guess }) => guess) ? "wrong" : "unmarked";
}

const READERS: Record<string, (call: FileCall) => Outcome> = {
  "With the schema": (call) =>
    outcomeOf(safeParse(call.text, { repair: true, schema: jsonSchema(call.schema) }), call),
  "The same, in text": (call) => {
    const reply = `On it.\n<tool_call>\n{"name": "run", "arguments": ${call.text}}\n</tool_call>`;
    const found = parseToolCalls(reply, {
      inText: true,
      schemas: { run: jsonSchema(call.schema) },
    });
    return found.length === 1 ? outcomeOf(found[0].result, call) : "unmarked";
  },
  "Without": (call) => outcomeOf(safeParse(call.text, { repair: true }), call),
  "jsonrepair": ({ text, original }) => {
    try {
      return isDeepStrictEqual(JSON.parse(jsonrepair(text)), original) ? "exact" : "wrong";
    } catch {
      return "refused";
    }
  },
};

const [seed = "1", count = "500", ...folders] = process.argv.slice(2);
const files = filesIn(folders.length > 0 ? folders : ["node_modules"]);
const verdicts = Array.from(fileCalls(files, Number(seed), Number(count)), (call) => ({
  rows: [
    call.language,
    `${call.tool} calls`,
    call.hasRawLineBreaks ? "raw line breaks" : "only raw quotes",
    "all",
  ],
  outcomes: Object.values(READERS).map((read) => read(call)),
}));

function cellsOf(row: string): string[] {
  const inRow = verdicts.filter(({ rows }) => rows.includes(row));
  const share = (reader: number, ...wanted: Outcome[]): string =>
    (100 * inRow.filter(({ outcomes }) => wanted.includes(outcomes[reader])).length / inRow.length)
      .toFixed(1);
  const cells = Object.keys(READERS).map((_, reader) =>
    `${share(reader, "exact")} / ${share(reader, "wrong", "unmarked")}`
  );
  const unmarked = inRow.filter(({ outcomes }) => outcomes.includes("unmarked")).length;
  return [row, String(inRow.length), ...cells, String(unmarked)];
}

const rows = [0, 1, 2, 3].flatMap((place) =>
  [...new Set(verdicts.map(({ rows }) => rows[place]))].sort()
);
console.log(`## Files in tool calls on ${runtimeName()}\n\nCells are % exact / wrong.\n`);
printTable(["Calls", "Count", ...Object.keys(READERS), "Wrong, no guess"], rows.map(cellsOf));
