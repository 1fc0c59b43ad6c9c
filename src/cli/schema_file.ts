import type { StandardSchema } from "../calls/standard_schema.ts";
import { readJsonFile } from "../fs/read.ts";
import { coerce, jsonSchema } from "../schema/mod.ts";
import { UsageError } from "./request.ts";

export async function readSchema(file: string, coerces: boolean): Promise<StandardSchema> {
  try {
    const schema = jsonSchema(await readJsonFile<object>(file, { repair: "safe" }));
    return coerces ? coerce(schema) : schema;
  } catch (error) {
    throw new UsageError(`--schema: ${(error as Error).message}`);
  }
}
