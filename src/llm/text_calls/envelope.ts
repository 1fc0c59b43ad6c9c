/** A JSON object that holds both the tool's name and its arguments. */

import { unmendable } from "../../repair/mend_text.ts";
import { looseKey, type Outline } from "../../repair/weigh/outline.ts";
import { closingQuote, itemEnds, unescaped } from "../../scan/walker.ts";
import { quoteExcerpt } from "../../text/display.ts";
import { Fault } from "../../text/fault.ts";
import type { CallText, Reading } from "./call_text.ts";
import { type Place, readLiteral, secondValueAt } from "./literal.ts";

const NAME_KEYS = ["name", "tool_name", "tool", "function", "action"];
const ARGUMENT_KEYS = [
  "arguments",
  "parameters",
  "args",
  "params",
  "input",
  "tool_input",
  "action_input",
];
const ID_KEYS = ["id", "tool_call_id", "call_id"];
const IDLE_KEYS = ["type", "index", "thought", "reason", "reasoning"];
const KEYS = [...NAME_KEYS, ...ARGUMENT_KEYS, ...ID_KEYS, ...IDLE_KEYS];

const LONGEST_HEAD = 256;
const QUOTE = `["'“”]`;
/** The name, where it comes before any nested value. */
const EARLY_NAME = new RegExp(
  `^\\{+(?:[^{]*"function": ?\\{)?[^{]*?\\b(?:${
    NAME_KEYS.join("|")
  })${QUOTE}?\\s*:\\s*${QUOTE}([^"'“”\\n]+)${QUOTE}`,
);
const FIRST_KEY = new RegExp(`^\\{+\\s*${QUOTE}?(?:${KEYS.join("|")})\\b`);

/** The parameters of a tool's definition. */
const IS_SCHEMA = /^\{\s*"type":\s*"object",\s*"properties"/;

function outlineWith(ofArguments: readonly Outline[]): Outline {
  const text: Outline = { types: ["string"] };
  const members = new Map<string, Outline>(KEYS.map((key) => [looseKey(key), {}]));
  for (const key of ["name", "toolname"]) members.set(key, text);
  for (const key of ARGUMENT_KEYS) members.set(looseKey(key), { parts: [[...ofArguments]] });
  return { types: ["object"], members };
}

/** The keys of a valid object, each with the text of its value. */
function membersOf(json: string): [key: string, json: string][] {
  const body = json.slice(json.indexOf("{") + 1);
  let start = 0;
  return itemEnds(body).flatMap((end) => {
    const member = body.slice(start, end).trim();
    start = end + 1;
    if (member === "") return [];
    const keyEnd = closingQuote(member, 1);
    const value = member.slice(member.indexOf(":", keyEnd) + 1).trim();
    return [[unescaped(member.slice(1, keyEnd)), value]];
  });
}

function textIn(json: string | undefined): string | undefined {
  return json?.startsWith('"') ? unescaped(json.slice(1, -1)) : undefined;
}

/** What an object says as a call. `stray` is a key that no call has, or one too many. */
function partsOf(json: string): { name?: string; id?: string; args?: string; stray?: string } {
  const members = membersOf(json).flatMap(([key, value]) =>
    key === "function" && value.startsWith("{") ? membersOf(value) : [[key, value]]
  );
  const [names, args, ids] = [NAME_KEYS, ARGUMENT_KEYS, ID_KEYS].map((keys) =>
    members.filter(([key]) => keys.includes(key))
  );
  const stray = members.find(([key]) => !KEYS.includes(key)) ?? names[1] ?? args[1];
  return {
    name: textIn(names[0]?.[1]),
    id: textIn(ids[0]?.[1]),
    args: args[0]?.[1],
    stray: stray?.[0],
  };
}

export function readEnvelope(source: CallText, place: Place): Reading {
  const { start } = place;
  const { text, tools } = source;
  const head = text.slice(start, start + LONGEST_HEAD);
  const earlyName = EARLY_NAME.exec(head)?.[1];
  let known: Outline | undefined;
  const outline = (): Outline =>
    known ??= outlineWith(
      (earlyName === undefined ? [...tools.names] : [earlyName]).flatMap((name) =>
        tools.outlineOf(name)?.() ?? []
      ),
    );
  const { end, mended } = readLiteral(source, {
    ...place,
    notation: "json",
    outline: FIRST_KEY.test(head) ? outline : undefined,
    mayHaveNext: true,
  });
  if (mended.fault !== undefined || !mended.json.trimStart().startsWith("{")) {
    const fault = mended.fault ?? new Fault("INVALID_JSON", "The call is no object", start);
    const isDoubtful = !ARGUMENT_KEYS.some((key) => head.includes(key));
    return { end, mended: unmendable(fault), name: earlyName ?? "", isDoubtful };
  }
  const next = text.slice(end, end + LONGEST_HEAD);
  if (mended.repairs.at(-1)?.offset === end && next.startsWith("{") && !EARLY_NAME.test(next)) {
    const { start: boundary } = source.boundaryFrom(end, place.inFence);
    return { end: boundary, mended: unmendable(secondValueAt(end)), name: earlyName ?? "" };
  }
  const { id, args, stray, ...parts } = partsOf(mended.json);
  const { truncated, repairs } = mended;
  // A name that the text ends in may be the start of another.
  const name = (truncated ? earlyName : parts.name) ?? "";
  const isOpaque = !repairs.some(({ guess }) => guess) ||
    end <= source.boundaryFrom(start, place.inFence).start;
  const reading = { end, name, id, isOpaque };
  if (stray === undefined || truncated) {
    const isDoubtful = stray !== undefined ||
      (args === undefined ? !truncated : IS_SCHEMA.test(args));
    return { ...reading, mended: { ...mended, json: args ?? "{}" }, isDoubtful };
  }
  const cause = `The call has the key ${quoteExcerpt(stray)} beside its arguments`;
  const isDoubtful = args === undefined || stray === "description";
  return { ...reading, mended: unmendable(new Fault("INVALID_JSON", cause, start)), isDoubtful };
}
