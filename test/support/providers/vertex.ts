import {
  type FinishReason,
  type FunctionCall,
  GoogleGenAI,
  type Part,
  type PartialArg,
} from "@google/genai";
import { gemini } from "./gemini.ts";
import { API_KEY, piecesOf, THOUGHT } from "./provider.ts";
import { asServerEvents, parsed, type Wire } from "./source.ts";

const REQUEST = { model: "test", contents: "?" };
const CONFIG = { automaticContinuation: false };

/** With a key, it looks for no other credentials. */
const client = (baseUrl: string): GoogleGenAI =>
  new GoogleGenAI({ vertexai: true, apiKey: API_KEY, httpOptions: { baseUrl } });

const response = (parts: Part[], finishReason?: string): object => ({
  candidates: [{ content: { role: "model", parts }, finishReason }],
});

function scalarsOf(value: unknown, jsonPath: string): PartialArg[] {
  if (value === null) return [{ jsonPath, nullValue: "NULL_VALUE" }];
  if (typeof value === "number") return [{ jsonPath, numberValue: value }];
  if (typeof value === "boolean") return [{ jsonPath, boolValue: value }];
  if (typeof value === "string") {
    const pieces = piecesOf(value).map((stringValue) => ({
      jsonPath,
      stringValue,
      willContinue: true,
    }));
    return [...pieces, { jsonPath, stringValue: "" }];
  }
  return Object.entries(value!).flatMap(([key, inner]) =>
    scalarsOf(inner, Array.isArray(value) ? `${jsonPath}[${key}]` : `${jsonPath}.${key}`)
  );
}

const piecesOfCall = (name: string, args: string): FunctionCall[] => [
  { name, willContinue: true },
  ...scalarsOf(parsed(args), "$").map((scalar) => ({ partialArgs: [scalar], willContinue: true })),
  {},
];

export const vertex: Wire = {
  stops: {
    finished: ["STOP"],
    limit: ["MAX_TOKENS"],
    unfinished: ["CONTINUATION"],
    filter: ["SAFETY", "RECITATION", "LANGUAGE", "BLOCKLIST", "PROHIBITED_CONTENT", "SPII"],
    failed: ["OTHER", "MALFORMED_FUNCTION_CALL", "UNEXPECTED_TOOL_CALL", "TOO_MANY_TOOL_CALLS"],
  } satisfies Record<string, `${FinishReason}`[]>,
  hasIds: false,
  sendsArgumentText: false,
  whole: ({ text = "", calls = [], reason }) =>
    response([
      { text: THOUGHT, thought: true },
      { text },
      ...calls.map(({ name, args }) => ({ functionCall: { name, args: parsed(args) } })),
    ], reason),
  events: ({ text, calls = [] }) =>
    [
      { text: THOUGHT, thought: true },
      ...piecesOf(text).map((text) => ({ text })),
      ...calls.flatMap(({ name, args }) => piecesOfCall(name, args)).map((functionCall) => ({
        functionCall,
      })),
    ].map((part) => response([part])),
  stopEvents: ({ reason }) => [response([{ text: "" }], reason)],
  errorEvent: gemini.errorEvent,
  encode: asServerEvents,
  ask: (url) => client(url).models.generateContent({ ...REQUEST, config: CONFIG }),
  askForStream: (url, abortSignal) =>
    client(url).models.generateContentStream({ ...REQUEST, config: { ...CONFIG, abortSignal } }),
};
