import type { Interactions } from "@google/genai";
import { googleGenAi } from "./gemini.ts";
import { FAULT, piecesOf, THOUGHT } from "./provider.ts";
import { asServerEvents, parsed, type Wire } from "./source.ts";

type Event = Interactions.InteractionSSEEvent;

const REQUEST = { model: "test", input: "?" };
const SUMMARY = { type: "text", text: THOUGHT } as const;

function step(
  index: number,
  step: Interactions.Step,
  deltas: Interactions.StepDelta["delta"][],
): Event[] {
  return [
    { event_type: "step.start", index, step },
    ...deltas.map((delta): Event => ({ event_type: "step.delta", index, delta })),
    { event_type: "step.stop", index },
  ];
}

const callOf = (index: number, name: string, args: string): Interactions.Step => (
  { type: "function_call", id: `call${index}`, name, arguments: parsed(args) }
);

export const interactions: Wire<Event> = {
  stops: {
    finished: ["completed", "requires_action"],
    limit: ["incomplete", "budget_exceeded"],
    unfinished: ["requires_continuation", "in_progress", "queued"],
    failed: ["failed", "cancelled"],
  },
  hasIds: true,
  sendsArgumentText: false,
  whole: ({ text = "", calls = [], reason }): Interactions.Interaction => ({
    id: "interaction",
    status: reason,
    steps: [
      { type: "user_input", content: [SUMMARY] },
      { type: "thought", summary: [SUMMARY] },
      { type: "model_output", content: [{ type: "text", text }] },
      ...calls.map(({ name, args }, index) => callOf(index, name, args)),
    ],
  }),
  events: ({ text, calls = [] }) => [
    {
      event_type: "interaction.created",
      interaction: { id: "interaction", status: "in_progress" },
    },
    {
      event_type: "interaction.status_update",
      interaction_id: "interaction",
      status: "in_progress",
    },
    ...step(0, { type: "thought" }, [{ type: "thought_summary", content: SUMMARY }]),
    ...step(1, { type: "model_output" }, piecesOf(text).map((text) => ({ type: "text", text }))),
    ...calls.flatMap(({ name, args }, index) =>
      step(
        index + 2,
        callOf(index, name, ""),
        piecesOf(args).map((piece) => ({ type: "arguments_delta", arguments: piece })),
      )
    ),
  ],
  stopEvents: ({ reason }) => [
    { event_type: "interaction.completed", interaction: { id: "interaction", status: reason } },
  ],
  errorEvent: { event_type: "error", error: { code: "unavailable", message: FAULT } },
  encode: asServerEvents,
  ask: (url) => googleGenAi(url).interactions.create(REQUEST, { maxRetries: 0 }),
  askForStream: (url, signal) =>
    googleGenAi(url).interactions.create({ ...REQUEST, stream: true }, { maxRetries: 0, signal }),
};
