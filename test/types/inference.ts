// Checked by `deno check`, and never run.
import {
  createParser,
  diagnose,
  type JsonError,
  parse,
  type ParseOptions,
  repair,
  type RepairOptions,
  type Result,
  safeParse,
} from "jsonmend";
import * as v from "valibot";
import { z } from "zod";
import { typeOf } from "./type_of.ts";

const valibot = v.object({ id: v.pipe(v.string(), v.transform(Number)) });
const zod = z.object({ id: z.string().transform(Number) });

typeOf(parse("")).is<unknown>(true);
typeOf(parse("", { repair: true, fallback: 0 })).is<unknown>(true);
typeOf(parse("", { schema: valibot })).is<{ id: number }>(true);
typeOf(parse("", { schema: zod })).is<{ id: number }>(true);
typeOf(parse("", { schema: zod, fallback: null })).is<{ id: number } | null>(true);
typeOf(parse<number[]>("", { fallback: null })).is<number[] | null>(true);
typeOf(parse<number[]>("", { fallback: [] })).is<number[]>(true);
typeOf(parse<number[]>("", { repair: true })).is<number[]>(true);
typeOf(parse<number[], false>("", { fallback: false })).is<number[] | false>(true);
typeOf(parse("", { schema: zod, fallback: { id: 0 } }).id).is<number>(true);
typeOf(parse("", { schema: zod, fallback: undefined })).is<{ id: number } | undefined>(true);
typeOf(repair("", { schema: zod, duplicateKeys: "error", fallback: "{}" })).is<string>(true);
typeOf(repair("", { unsafeKeys: "error", fallback: null })).is<string | null>(true);
typeOf(safeParse(null)).is<Result<unknown>>(true);
typeOf(safeParse("", { schema: valibot, fallback: null })).is<Result<{ id: number }>>(true);
typeOf(repair("")).is<string>(true);
typeOf(diagnose(undefined)).is<Result<string>>(true);

const parser = createParser({ schema: valibot, fallback: null, cache: { ttl: 1 } });
typeOf(parser.parse("")).is<{ id: number } | null>(true);
typeOf(parser.safeParse("")).is<Result<{ id: number }>>(true);
typeOf(createParser().parse("")).is<unknown>(true);

const result = safeParse("", { schema: zod });
if (result.ok) typeOf(result.value.id).is<number>(true);
else typeOf(result.error).is<JsonError>(true);

// @ts-expect-error: there is no value until `ok` has been checked.
result.value;
// @ts-expect-error: only a schema gives a type, not the place that the value goes to.
export const unchecked: { id: number } = parse("");
// @ts-expect-error: only safeParse takes null.
parse(null);
// @ts-expect-error: not a kind of repair.
parse("", { repair: { only: ["comments"] } });
// @ts-expect-error: not a Standard Schema.
parse("", { schema: { type: "object" } });
// @ts-expect-error: only createParser has a cache.
parse("", { cache: true });
// @ts-expect-error: text has no reviver.
repair("", { reviver: () => 0 });

declare const shared: RepairOptions;
typeOf(repair("", shared)).is<string>(true);
typeOf(repair("", { ...shared, maxDepth: 1 })).is<string>(true);
export const forValues: ParseOptions = { ...shared, dates: true };
export const forText: RepairOptions[] = [forValues, { schema: zod, fallback: "null" }];
typeOf(repair("", forValues)).is<string>(true);
typeOf(parse("", shared)).is<unknown>(true);
typeOf(parse<number[]>("", shared)).is<number[]>(true);
typeOf(parse<number[]>("", { ...shared, dates: true })).is<number[]>(true);
typeOf(parse("", { ...shared, schema: zod })).is<{ id: number }>(true);
typeOf(parse("", { ...shared, schema: zod, fallback: 0 as unknown })).is<unknown>(true);
typeOf(safeParse<number[]>("", shared)).is<Result<number[]>>(true);
typeOf(safeParse("", { ...shared, schema: zod })).is<Result<{ id: number }>>(true);
// @ts-expect-error: the fallback is not of the type given.
parse<number[]>("", { fallback: "none" });
// @ts-expect-error: nor is the schema's output.
parse<number[]>("", { schema: zod });

export function passOn<T, F>(options: ParseOptions<T, F>): T | F {
  return parse("", options);
}
export function passOnWithoutFallback<T>(options: ParseOptions<T>): T {
  return parse("", options);
}
declare const mayFallBack: ParseOptions<number, null>;
typeOf(parse("", mayFallBack)).is<number | null>(true);
