import { type Candidate, FinishReason, GoogleGenAI, type Part } from "@google/genai";
import { API_KEY, FAULT, piecesOf, type Provider, type Script, THOUGHT } from "./provider.ts";

const REQUEST = { model: "test", contents: "?" };

export const googleGenAi = (baseUrl: string): GoogleGenAI =>
  new GoogleGenAI({ apiKey: API_KEY, vertexai: false, httpOptions: { baseUrl } });

function partsOf({ text, calls = [] }: Script): Part[] {
  return [
    { text: THOUGHT, thought: true },
    ...piecesOf(text).map((text) => ({ text })),
    ...calls.map(({ name, args }, index) => (
      { functionCall: { id: `call${index}`, name, args: args ? JSON.parse(args) : undefined } }
    )),
  ];
}

function reasonOf({ stop }: Script): FinishReason {
  if (stop === undefined) return FinishReason.STOP;
  return stop === "limit" ? FinishReason.MAX_TOKENS : FinishReason.SAFETY;
}

function response(parts: Part[], finishReason?: FinishReason): object {
  return { candidates: [{ content: { role: "model", parts }, finishReason } satisfies Candidate] };
}

export const gemini: Provider = {
  whole: (script) => response(partsOf(script), reasonOf(script)),
  events: (script) => [
    ...partsOf(script).map((part) => response([part])),
    response([], reasonOf(script)),
  ],
  errorEvent: { error: { code: 503, message: FAULT, status: "UNAVAILABLE" } },
  stops: ["limit", "filter"],
  sendsArgumentText: false,
  ask: (url) => googleGenAi(url).models.generateContent(REQUEST),
  askForStream: (url) => googleGenAi(url).models.generateContentStream(REQUEST),
};
