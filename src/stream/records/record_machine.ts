/** Puts together what turns a stream's text into records. */

import { needsWholeText } from "../../calls/document.ts";
import { mendingOnly } from "../../calls/settings.ts";
import { encodingFault } from "../../text/input.ts";
import { TextWindow } from "../../text/window.ts";
import { ChunkDecoder } from "../chunk_decoder.ts";
import { documentOutline, looksInside, type StreamSettings } from "../options.ts";
import type { Machine } from "../pump.ts";
import type { Queue } from "../queue.ts";
import { WholeText } from "../whole_text.ts";
import { MendingSplitter } from "./mending_splitter.ts";
import { Splitter } from "./splitter.ts";

export function recordMachine(
  settings: StreamSettings,
  queue: Queue,
  decoder: ChunkDecoder,
  window: TextWindow = new TextWindow(),
): Machine {
  if (looksInside(settings) && needsWholeText(settings)) {
    return afterWholeText(settings, queue, decoder);
  }
  const machine = looksInside(settings) && settings.tolerant
    ? new MendingSplitter(settings, queue, decoder, window)
    : new Splitter(settings, queue, { window, origin: undefined, decoder, canWait: true });
  return {
    write: (text, isUrgent) => machine.write(text, isUrgent),
    end(): void {
      machine.end();
      if (!decoder.endsInsideCharacter || machine.records.sawTruncation) return;
      machine.records.reject(
        window.errorFor(encodingFault(decoder.encoding, window.end)),
        "",
      );
    },
  };
}

/** Extraction and rules need the whole text before any path can be followed in it. */
function afterWholeText(settings: StreamSettings, queue: Queue, decoder: ChunkDecoder): Machine {
  const whole = new WholeText({
    ...mendingOnly(settings, documentOutline(settings)),
    multiple: "lines",
  }, decoder);
  const strict = recordMachine(
    { ...settings, tolerant: false, rules: [], extract: false },
    queue,
    new ChunkDecoder(undefined),
  );
  return whole.before(strict);
}
