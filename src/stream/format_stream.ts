import {
  FORMAT_CHECKS,
  FORMAT_DEFAULTS,
  type FormatOptions,
  type FormatSettings,
} from "../calls/format.ts";
import { resolve } from "../calls/settings.ts";
import type { Input } from "../text/input.ts";
import { tooLarge } from "../text/size.ts";
import { Layout, layOut } from "../write/layout.ts";
import { READ_CHECKS, type ReadOptions } from "./options.ts";
import { produceFrom } from "./outlet.ts";
import { type Machine, Pump } from "./pump.ts";
import { refuseSchema, repairMachine } from "./repair_stream.ts";
import { Transform } from "./transform.ts";

/** Valid JSON text in, the same laid out anew out. To sort keys, it has to hold each root. */
export function layoutMachine(settings: FormatSettings, output: (text: string) => void): Machine {
  const layout = new Layout(settings.sortKeys ? {} : settings);
  if (!settings.sortKeys) return { write: (json) => output(layout.write(json)), end() {} };
  let held = "";
  return {
    write(json): void {
      // Each root is measured, so that the verdict does not depend on the chunking.
      for (const [index, part] of layout.write(json).split("\n").entries()) {
        if (index > 0) output(`${layOut(held, settings)}\n`);
        held = index > 0 ? part : held + part;
        if (held.length > settings.maxBytes) {
          throw tooLarge(settings.maxBytes, "A root whose keys are to be sorted");
        }
      }
    },
    end: () => output(layOut(held, settings)),
  };
}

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
  constructor(options?: Omit<FormatOptions<unknown>, "schema" | "fallback"> & ReadOptions) {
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

/** The first machine, whose end is also the end of the one that it writes to. */
export function followedBy(first: Machine, second: Machine): Machine {
  return {
    write: (text) => first.write(text),
    end(): void {
      first.end();
      second.end();
    },
  };
}
