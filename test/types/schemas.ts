// Checked by `deno check`, and never run.
import { type } from "arktype";
import { type Candidate, extractAll, parse, type Result } from "jsonmend";
import { parseCompletion, safeParseCompletion, streamCompletion } from "jsonmend/llm";
import { coerce, expectations, jsonSchema, shape, validate } from "jsonmend/schema";
import { typeOf } from "./type_of.ts";

const order = shape({
  id: "integer",
  note: "?string",
  buyer: { name: "string", extra: "any" },
  "lines?": [{ paid: "boolean" }],
  grid: [["number"]],
});
typeOf(parse("", { schema: order })).is<{
  id: number;
  note?: string;
  buyer: { name: string; extra: unknown };
  lines?: { paid: boolean }[];
  grid: number[][];
}>(true);

const schema = shape({ id: "number" });
typeOf(validate(0, shape(["null"]))).is<Result<null[]>>(true);
typeOf(validate(0, coerce(schema))).is<Result<{ id: number }>>(true);
typeOf(validate(0, coerce(type({ id: "number" })))).is<Result<{ id: number }>>(true);
typeOf(validate(0, jsonSchema({}))).is<Result<unknown>>(true);
typeOf(validate(0, jsonSchema<string>({}))).is<Result<string>>(true);
typeOf(validate(0, expectations([]))).is<Result<unknown>>(true);
typeOf(extractAll("", { schema })).is<Candidate<{ id: number }>[]>(true);
typeOf(parseCompletion("", { schema, fallback: null })).is<{ id: number } | null>(true);
typeOf(safeParseCompletion(null, { schema })).is<Result<{ id: number }>>(true);
typeOf(streamCompletion([], { schema })).is<AsyncIterableIterator<{ id?: number }>>(true);

// @ts-expect-error: not the name of a type.
shape({ id: "text" });
// @ts-expect-error: an array has one shape.
shape(["string", "number"]);
