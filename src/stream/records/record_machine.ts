/** Puts together what turns a stream's text into records. */

import { DEFAULTS } from "../../calls/settings.ts";
import { encodingFault } from "../../text/input.ts";
import { TextWindow } from "../../text/window.ts";
import { ChunkDecoder } from "../chunk_decoder.ts";
import { MendingSplitter } from "./mending_splitter.ts";
import { looksInside, type StreamSettings } from "../options.ts";
import type { Machine } from "../pump.ts";
import type { Queue } from "../queue.ts";
import { Splitter } from "./splitter.ts";
import { needsWholeText, WholeText } from "../whole_text.ts";

export function recordMachine(
  settings: StreamSettings,
  queue: Queue,
  decoder: ChunkDecoder,
  source: TextWindow = new TextWindow(),
): Machine {
  if (looksInside(settings) && needsWholeText(settings)) {
    return afterWholeText(settings, queue, decoder);
  }
  const machine = looksInside(settings) && settings.tolerant
    ? new MendingSplitter(settings, queue, decoder, source)
    : new Splitter(settings, queue, { source, origin: undefined, decoder, canWait: true });
  return {
    write: (text, isUrgent) => machine.write(text, isUrgent),
    end(): void {
      machine.end();
      if (!decoder.endsInsideCharacter || machine.records.sawTruncation) return;
      machine.records.reject(
        source.errorAt(source.end, "INVALID_ENCODING", encodingFault(decoder.encoding)),
        "",
      );
    },
  };
}

/** Extraction and rules need the whole text before any path can be followed in it. */
function afterWholeText(settings: StreamSettings, queue: Queue, decoder: ChunkDecoder): Machine {
  const { repair, tolerant, extract, rules, truncated, onRepair, maxBytes, maxDepth } = settings;
  const whole = new WholeText({
    ...DEFAULTS,
    repair,
    tolerant,
    extract,
    rules,
    truncated,
    onRepair,
    maxBytes,
    maxDepth,
    multiple: "lines",
    unsafeKeys: "keep",
  }, decoder);
  const strict = recordMachine(
    { ...settings, tolerant: false, rules: [], extract: false },
    queue,
    new ChunkDecoder(undefined),
  );
  return whole.before(strict);
}
