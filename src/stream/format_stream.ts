import {
  FORMAT_CHECKS,
  FORMAT_DEFAULTS,
  type FormatOptions,
  type FormatSettings,
} from "../calls/format.ts";
import { resolve } from "../calls/settings.ts";
import type { Input } from "../text/input.ts";
import { layoutMachine } from "./layout_machine.ts";
import { READ_CHECKS, type ReadOptions } from "./options.ts";
import { produceFrom } from "./outlet.ts";
import { followedBy, Pump } from "./pump.ts";
import { refuseSchema, repairMachine } from "./repair_stream.ts";
import { Transform } from "./transform.ts";

const DEFAULTS: FormatSettings = { ...FORMAT_DEFAULTS, multiple: "lines" };
const CHECKS = { ...FORMAT_CHECKS, ...READ_CHECKS };

/**
 * `format` as a `TransformStream`, for input of any size. With `indent: 0` it minifies. Several
 * roots stay on their own lines.
 *
 * @example
 * ```ts
 * import { FormatStream } from "jsonmend/stream";
 *
 * const formatted = new Response('{"a":[1,2]}').body!.pipeThrough(new FormatStream());
 * for await (const piece of formatted) console.log(piece);
 * ```
 */
export class FormatStream extends Transform<Input, string> {
  /** Takes the options of `format`. `maxBytes` bounds the longest token or, with `sortKeys`, root. */
  constructor(options?: Omit<FormatOptions, "schema" | "fallback"> & ReadOptions) {
    super();
    const settings = resolve(options, DEFAULTS, CHECKS);
    refuseSchema(settings);
    produceFrom(this, (input) =>
      new Pump(input, settings, (queue, decoder) => {
        const layout = layoutMachine(settings, (text) => text && queue.items.push(text));
        return followedBy(repairMachine(settings, decoder, layout.write), layout);
      }));
  }
}
