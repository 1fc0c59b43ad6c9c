import { Buffer } from "node:buffer";
import { crc32 } from "node:zlib";
import {
  BedrockRuntime,
  type ContentBlockDelta,
  type ConverseResponse,
  type ConverseStreamOutput,
  type StopReason,
} from "@aws-sdk/client-bedrock-runtime";
import { type Answer, withHttp2Server } from "../loopback.ts";
import { API_KEY, FAULT, piecesOf, THOUGHT } from "./provider.ts";
import { parsed, type Wire } from "./source.ts";

const REQUEST = { modelId: "test", messages: [] };
const FIGURES = {
  usage: { inputTokens: 1, outputTokens: 1, totalTokens: 2 },
  metrics: { latencyMs: 1 },
};
const STRING_HEADER = 7;

/** What is not set here, the SDK would look up in the user's files or ask a metadata service for. */
export const bedrockClient = (endpoint: string): BedrockRuntime =>
  new BedrockRuntime({
    endpoint,
    region: "us-east-1",
    credentials: { accessKeyId: API_KEY, secretAccessKey: API_KEY },
    authSchemePreference: ["sigv4"],
    defaultsMode: "standard",
    retryMode: "standard",
    maxAttempts: 1,
    useDualstackEndpoint: false,
    useFipsEndpoint: false,
    userAgentAppId: "test",
  });

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

const withChecksum = (...parts: Buffer[]): Buffer =>
  Buffer.concat([...parts, uint32(crc32(Buffer.concat(parts)))]);

/** A message of AWS's binary event stream: two lengths, headers, and the payload. */
function frame(event: object): Buffer {
  const [[name, value]] = Object.entries(event);
  const kind = name.endsWith("Exception") ? "exception" : "event";
  const headers = Buffer.concat(
    [[":message-type", kind], [`:${kind}-type`, name]].map(([key, text]) =>
      Buffer.from([
        key.length,
        ...Buffer.from(key),
        STRING_HEADER,
        0,
        text.length,
        ...Buffer.from(text),
      ])
    ),
  );
  const payload = Buffer.from(JSON.stringify(value));
  const lengths = [16 + headers.length + payload.length, headers.length];
  return withChecksum(withChecksum(...lengths.map(uint32)), headers, payload);
}

export const asFrames = (events: object[]): Answer => ({
  type: "application/vnd.amazon.eventstream",
  body: Buffer.concat(events.map(frame)),
});

const block = (contentBlockIndex: number, deltas: ContentBlockDelta[]): ConverseStreamOutput[] => [
  ...deltas.map((delta) => ({ contentBlockDelta: { contentBlockIndex, delta } })),
  { contentBlockStop: { contentBlockIndex } },
];

export const bedrock: Wire = {
  stops: {
    finished: ["end_turn", "tool_use", "stop_sequence"],
    limit: ["max_tokens", "model_context_window_exceeded"],
    filter: ["content_filtered", "guardrail_intervened"],
    failed: ["malformed_model_output", "malformed_tool_use"],
  } satisfies Record<string, StopReason[]>,
  hasIds: true,
  sendsArgumentText: false,
  whole: ({ text = "", calls = [], reason }): ConverseResponse => ({
    output: {
      message: {
        role: "assistant",
        content: [
          { reasoningContent: { reasoningText: { text: THOUGHT } } },
          { toolUse: { toolUseId: "own", name: "search", input: {}, type: "server_tool_use" } },
          { text },
          ...calls.map(({ name, args }, index) => (
            { toolUse: { toolUseId: `call${index}`, name, input: parsed(args) } }
          )),
        ],
      },
    },
    stopReason: reason as StopReason,
    ...FIGURES,
  }),
  events: ({ text, calls = [] }): ConverseStreamOutput[] => [
    { messageStart: { role: "assistant" } },
    ...block(0, [{ reasoningContent: { text: THOUGHT } }]),
    ...block(1, piecesOf(text).map((text) => ({ text }))),
    ...calls.flatMap(({ name, args }, index) => [
      {
        contentBlockStart: {
          contentBlockIndex: index + 2,
          start: { toolUse: { toolUseId: `call${index}`, name } },
        },
      },
      ...block(index + 2, piecesOf(args).map((input) => ({ toolUse: { input } }))),
    ]),
  ],
  stopEvents: ({ reason }): ConverseStreamOutput[] => [
    { messageStop: { stopReason: reason as StopReason } },
    { metadata: FIGURES },
  ],
  errorEvent: { throttlingException: { message: FAULT } },
  encode: asFrames,
  serve: withHttp2Server,
  ask: (url) => bedrockClient(url).converse(REQUEST),
  askForStream: (url, abortSignal) => bedrockClient(url).converseStream(REQUEST, { abortSignal }),
};
