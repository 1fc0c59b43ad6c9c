/** Indents or minifies JSON a slice at a time, so that the page keeps responding. */

import { JsonError } from "jsonmend";
import { FormatStream } from "jsonmend/stream";
import type { Choices } from "./options.ts";

const SLICE_LENGTH = 128 * 1024;
/** Indenting deep nesting makes a text hundreds of times as long. */
const LONGEST_RESULT = 250_000_000;

export async function layOut(
  json: string,
  layout: Choices["layout"],
  signal: AbortSignal,
): Promise<string> {
  if (layout === "kept") return json;
  const indent = layout === "indented" ? 2 : 0;
  // The text is valid already. Repair is on only to let several values through, one a line.
  const formatter = new FormatStream({ indent, repair: true, multiple: "lines", signal });
  const reader = slicesOf(json).pipeThrough(formatter).getReader();
  let text = "";
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    text += next.value;
    if (text.length > LONGEST_RESULT) {
      await reader.cancel();
      throw new JsonError("TOO_LARGE", "The result is too long to indent. Choose another layout");
    }
  }
  return text;
}

function slicesOf(text: string): ReadableStream<string> {
  let offset = 0;
  return new ReadableStream({
    async pull(controller): Promise<void> {
      if (offset > 0) await new Promise((resolve) => setTimeout(resolve));
      controller.enqueue(text.slice(offset, offset += SLICE_LENGTH));
      if (offset >= text.length) controller.close();
    },
  }, { highWaterMark: 0 });
}
