// Mends JSON Lines between the streams of Deno's standard library, which it fetches from JSR.
// Usage: deno run examples/std_pipeline.ts
import { JsonParseStream, JsonStringifyStream } from "@std/json";
import { LimitedBytesTransformStream, TextLineStream, toText } from "@std/streams";
import { ParseStream, RepairStream } from "jsonmend/stream";

const log = "{level: 'info', tags: ['boot',]}\n{level: 'warn', retry: True}\n";

// JsonParseStream needs one document in each chunk, so the repaired text is cut into lines first.
const entries = new Blob([log]).stream()
  // Without `error`, the limit would look like the end of the input, and be repaired as one.
  .pipeThrough(new LimitedBytesTransformStream(1 << 20, { error: true }))
  .pipeThrough(new RepairStream())
  .pipeThrough(new TextLineStream())
  .pipeThrough(new JsonParseStream());

const levels = entries
  .pipeThrough(new JsonStringifyStream({ prefix: "\x1e" }))
  .pipeThrough(new ParseStream({ path: "level" }))
  .pipeThrough(new JsonStringifyStream());

console.log(await toText(levels));
