import { JsonError, parse, repair, safeParse } from "jsonmend";
import { coerce, shape } from "jsonmend/schema";
import * as strict from "jsonmend/strict";
import { stringify } from "jsonmend/typed";

const schema = coerce(shape({ name: "string" }));
export const name: string = parse("{}", { schema }).name;
// @ts-expect-error The shape has no such key.
parse("{}", { schema }).age;
// @ts-expect-error Nor has it here.
strict.parse("{}", { schema }).age;
// @ts-expect-error Only a schema gives a type.
export const unchecked: string = parse("{}");
// @ts-expect-error The result is text.
export const count: number = repair("[1,]", { duplicateKeys: "error" });
// @ts-expect-error It may be the fallback.
parse<string[]>("[]", { fallback: null }).length;
export const names: string[] | null = parse<string[]>("[]", { fallback: null });

const result = safeParse(stringify(new Date()));
export const cause: unknown = !result.ok && result.error.cause;
export const status = !result.ok && result.error instanceof JsonError && result.error.statusCode;
