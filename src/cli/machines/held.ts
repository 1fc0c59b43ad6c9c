import type { TextReader } from "../../calls/document.ts";
import { Report } from "../../result.ts";
import type { ChunkDecoder } from "../../stream/chunk_decoder.ts";
import type { Machine } from "../../stream/pump.ts";
import { WholeText } from "../../stream/whole_text.ts";
import type { Job } from "../job.ts";

/** Holds the input to its end, has it read in one go, and gives what was read to `use`. */
export function heldMachine<T>(
  { settings, inputReport }: Pick<Job, "settings" | "inputReport">,
  decoder: ChunkDecoder,
  read: TextReader<T>,
  use: (result: T, report: Report, text: string) => void,
): Machine {
  const whole = new WholeText(settings, decoder);
  return {
    write: (text) => whole.write(text),
    end(): void {
      const report = new Report();
      inputReport.window.append(whole.text);
      const result = whole.read(read, report);
      inputReport.truncated ||= report.truncated;
      use(result, report, whole.text);
    },
  };
}
