// Shows the JSON in a model's reply while it arrives. The reply is canned, so it needs no network.
// Usage: deno run examples/streamed_reply.ts
import { streamCompletion } from "jsonmend/llm";
import { shape } from "jsonmend/schema";

const PIECES = [
  "Here is a plan:\n```json\n",
  '{"city": "Lis',
  'bon", "stops": ["Alf',
  'ama", "Belém",], "days": 2',
  "}\n```\nEnjoy the trip!",
];

/** Stands in for the `fetch` of a streamed chat completion. */
function askModel(): Response {
  const events = PIECES.map((content) =>
    JSON.stringify({ choices: [{ index: 0, delta: { content } }] })
  );
  const lines = [...events, "[DONE]"].map((data) => `data: ${data}\n\n`);
  const body = ReadableStream.from(lines).pipeThrough(new TextEncoderStream());
  return new Response(body, { headers: { "content-type": "text/event-stream" } });
}

const schema = shape({ city: "string", stops: ["string"], days: "integer" });

// Only the last value is whole, and checked against the schema.
for await (const plan of streamCompletion(askModel(), { schema, timeout: 30_000 })) {
  console.log(JSON.stringify(plan));
}
