import type { FormatSettings } from "../calls/format.ts";
import { tooLarge } from "../text/size.ts";
import { Layout, layOut } from "../write/layout.ts";
import type { Machine } from "./pump.ts";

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
