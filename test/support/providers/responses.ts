import type OpenAI from "openai";
import { openAi } from "./chat.ts";
import { FAULT, piecesOf, type Provider, REFUSAL, type Script, THOUGHT } from "./provider.ts";

type Item = OpenAI.Responses.ResponseOutputItem;
type Event = OpenAI.Responses.ResponseStreamEvent;

const REQUEST = { model: "test", input: "" };

function itemsOf({ text, calls = [], stop }: Script): Item[] {
  const content: OpenAI.Responses.ResponseOutputMessage["content"] = stop === "refusal"
    ? [{ type: "refusal", refusal: REFUSAL }]
    : [{ type: "output_text", text: text ?? "", annotations: [] }];
  return [
    {
      type: "reasoning",
      id: "r",
      summary: [],
      content: [{ type: "reasoning_text", text: THOUGHT }],
    },
    { type: "message", id: "m", role: "assistant", status: "completed", content },
    ...calls.map(({ name, args }, index): Item => (
      { type: "function_call", call_id: `call${index}`, name, arguments: args }
    )),
  ];
}

function whole(script: Script): OpenAI.Responses.Response {
  const reason = script.stop === "limit" ? "max_output_tokens" : "content_filter";
  const isIncomplete = script.stop === "limit" || script.stop === "filter";
  return {
    id: "response",
    object: "response",
    created_at: 0,
    model: "test",
    status: isIncomplete ? "incomplete" : "completed",
    incomplete_details: isIncomplete ? { reason } : null,
    output: itemsOf(script),
    output_text: script.text ?? "",
    error: null,
    instructions: null,
    metadata: null,
    parallel_tool_calls: true,
    temperature: null,
    tool_choice: "auto",
    tools: [],
    top_p: null,
  };
}

function* eventsOf(item: Item, output_index: number): Generator<Event> {
  const place = { output_index, sequence_number: 0 };
  const within = { ...place, item_id: "item", content_index: 0 };
  const added = { ...place, type: "response.output_item.added" } as const;
  if (item.type === "function_call") {
    yield { ...added, item: { ...item, arguments: "" } };
    for (const delta of piecesOf(item.arguments)) {
      yield { ...within, type: "response.function_call_arguments.delta", delta };
    }
  } else if (item.type === "message") {
    const [part] = item.content;
    yield { ...added, item: { ...item, content: [] } };
    const empty = part.type === "refusal" ? { ...part, refusal: "" } : { ...part, text: "" };
    yield { ...within, type: "response.content_part.added", part: empty };
    for (const delta of piecesOf(part.type === "refusal" ? part.refusal : part.text)) {
      yield part.type === "refusal"
        ? { ...within, type: "response.refusal.delta", delta }
        : { ...within, type: "response.output_text.delta", delta, logprobs: [] };
    }
  } else {
    yield { ...added, item };
    yield { ...within, type: "response.reasoning_text.delta", delta: THOUGHT };
  }
  yield { ...place, type: "response.output_item.done", item };
}

export const responses: Provider = {
  whole,
  events(script) {
    const response = whole(script);
    const type = response.status === "completed" ? "response.completed" : "response.incomplete";
    const begun = { ...whole({}), status: "in_progress" as const, output: [] };
    return [
      { type: "response.created", sequence_number: 0, response: begun },
      ...response.output.flatMap((item, index) => [...eventsOf(item, index)]),
      { type, sequence_number: 0, response },
    ] satisfies Event[];
  },
  errorEvent: {
    type: "error",
    code: null,
    message: FAULT,
    param: null,
    sequence_number: 0,
  } satisfies Event,
  stops: ["limit", "filter", "refusal"],
  sendsArgumentText: true,
  ask: (url) => openAi(url).responses.create(REQUEST),
  askForStream: (url) => openAi(url).responses.create({ ...REQUEST, stream: true }),
  askForHelper: (url) => openAi(url).responses.stream(REQUEST),
};
