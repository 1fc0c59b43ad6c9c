import { CohereClient, CohereClientV2 } from "cohere-ai";
import { API_KEY, FAULT, piecesOf, THOUGHT } from "./provider.ts";
import { asLines, asServerEvents, parsed, type Turn, type Wire } from "./source.ts";

const REQUEST = { model: "test", messages: [] };
const REQUEST_V1 = { model: "test", message: "?" };

const optionsFor = (baseUrl: string) => ({ baseUrl, token: API_KEY, maxRetries: 0 });

const callOf = (index: number, name: string, args: string): object => (
  { id: `call${index}`, type: "function", function: { name, arguments: args } }
);

function block(kind: string, index: number, first: object, rest: object[]): object[] {
  return [
    { type: `${kind}-start`, index, delta: { message: first } },
    ...rest.map((message) => ({ type: `${kind}-delta`, index, delta: { message } })),
    { type: `${kind}-end`, index },
  ];
}

export const cohere: Wire = {
  stops: {
    finished: ["COMPLETE", "STOP_SEQUENCE", "TOOL_CALL"],
    limit: ["MAX_TOKENS"],
    failed: ["ERROR", "TIMEOUT"],
  },
  hasIds: true,
  sendsArgumentText: true,
  whole: ({ text = "", calls, reason }) => ({
    id: "chat",
    finish_reason: reason,
    message: {
      role: "assistant",
      content: [{ type: "thinking", thinking: THOUGHT }, { type: "text", text }],
      tool_plan: THOUGHT,
      tool_calls: calls?.map(({ name, args }, index) => callOf(index, name, args)),
    },
  }),
  events: ({ text, calls = [] }) => [
    {
      id: "chat",
      type: "message-start",
      delta: { message: { role: "assistant", content: [], tool_plan: "", tool_calls: [] } },
    },
    ...block("content", 0, { content: { type: "thinking", thinking: "" } }, [
      { content: { thinking: THOUGHT } },
    ]),
    ...block(
      "content",
      1,
      { content: { type: "text", text: "" } },
      piecesOf(text).map((text) => ({ content: { text } })),
    ),
    { type: "tool-plan-delta", delta: { message: { tool_plan: THOUGHT } } },
    ...calls.flatMap(({ name, args }, index) =>
      block(
        "tool-call",
        index,
        { tool_calls: callOf(index, name, "") },
        piecesOf(args).map((piece) => ({ tool_calls: { function: { arguments: piece } } })),
      )
    ),
  ],
  stopEvents: ({ reason }) => [{ type: "message-end", delta: { finish_reason: reason } }],
  errorEvent: { type: "message-end", delta: { finish_reason: "ERROR", error: FAULT } },
  encode: asServerEvents,
  ask: (url) => new CohereClientV2(optionsFor(url)).chat(REQUEST),
  askForStream: (url, abortSignal) =>
    new CohereClientV2(optionsFor(url)).chatStream(REQUEST, { abortSignal }),
};

const wholeV1 = ({ text = "", calls, reason }: Turn) => ({
  response_id: "chat",
  text,
  finish_reason: reason,
  tool_calls: calls?.map(({ name, args }) => ({ name, parameters: parsed(args) })),
});

const eventV1 = (event_type: string, fields: object): object => (
  { is_finished: event_type === "stream-end", event_type, ...fields }
);

const endV1 = (turn: Turn): object =>
  eventV1("stream-end", { response: wholeV1(turn), finish_reason: turn.reason });

export const cohereV1: Wire = {
  stops: {
    finished: ["COMPLETE", "STOP_SEQUENCE"],
    limit: ["MAX_TOKENS", "ERROR_LIMIT"],
    filter: ["ERROR_TOXIC"],
    failed: ["ERROR", "USER_CANCEL", "TIMEOUT"],
  },
  hasIds: false,
  sendsArgumentText: false,
  whole: wholeV1,
  events: ({ text, calls = [] }) => [
    eventV1("stream-start", { generation_id: "chat" }),
    ...piecesOf(text).map((text) => eventV1("text-generation", { text })),
    ...calls.flatMap(({ name, args }, index) =>
      [{ name }, ...piecesOf(args).map((parameters) => ({ parameters }))].map((delta) =>
        eventV1("tool-calls-chunk", { tool_call_delta: { index, ...delta } })
      )
    ),
  ],
  stopEvents: (turn) => [
    ...turn.calls
      ? [eventV1("tool-calls-generation", { tool_calls: wholeV1(turn).tool_calls })]
      : [],
    endV1(turn),
  ],
  errorEvent: endV1({ reason: "ERROR" }),
  faultText: "ERROR",
  encode: asLines("application/stream+json"),
  ask: (url) => new CohereClient(optionsFor(url)).chat(REQUEST_V1),
  askForStream: (url, abortSignal) =>
    new CohereClient(optionsFor(url)).chatStream(REQUEST_V1, { abortSignal }),
};
