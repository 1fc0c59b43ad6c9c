import { readValue } from "../calls/document.ts";
import { fallBack, finishValueAsync } from "../calls/finish.ts";
import type { ParseOptions } from "../calls/options.ts";
import { valueSettings } from "../calls/parse.ts";
import { DEFAULTS, resolve } from "../calls/settings.ts";
import { JsonError } from "../errors.ts";
import type { NoInfer } from "../no_infer.ts";
import type { Source } from "./intake.ts";
import { READ_CHECKS, type ReadOptions, type ReadSettings } from "./options.ts";
import { Items } from "./outlet.ts";
import { Pump } from "./pump.ts";
import { WholeText } from "./whole_text.ts";

/** With `fallback: null`, a type that is given by hand needs no second one. */
export function readJson<T = unknown>(
  source: Source,
  options: ParseOptions<T, null> & ReadOptions & { readonly fallback: null },
): Promise<NoInfer<T> | null>;
/**
 * Reads one document from any source. It stops pulling at `maxBytes`, and its schema may be
 * asynchronous.
 *
 * @example
 * ```ts
 * import { readJson } from "jsonmend/stream";
 *
 * await readJson(new Response('{"ok": true}'), { maxBytes: 1024 }); // { ok: true }
 * ```
 */
export function readJson<T = unknown, F = never>(
  source: Source,
  options?: ParseOptions<T, F> & ReadOptions,
): Promise<NoInfer<T | F>>;
export async function readJson<T, F>(
  source: Source,
  options?: ParseOptions<T, F> & ReadOptions,
): Promise<T | F> {
  const settings = valueSettings(resolve<ReadSettings>(options, DEFAULTS, READ_CHECKS));
  const documents = new Items(
    new Pump(source, settings, (queue, decoder) => {
      const whole = new WholeText(settings, decoder);
      return {
        write: (text) => whole.write(text),
        end: () => queue.items.push(whole.read(readValue)),
      };
    }),
  );
  try {
    const { value } = await documents.next();
    return await finishValueAsync(value, settings) as T;
  } catch (error) {
    if (error instanceof JsonError && error.code === "ABORTED") throw error;
    return fallBack(error, settings) as F;
  }
}
