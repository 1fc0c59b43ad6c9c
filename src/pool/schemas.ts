import { isStandardSchema, type StandardSchema } from "../calls/standard_schema.ts";

export type SchemaModule = Readonly<Record<string, unknown>>;

export async function loadSchemas(url: string | undefined): Promise<SchemaModule> {
  return url === undefined ? {} : await import(/* @vite-ignore */ /* webpackIgnore: true */ url);
}

export function schemaNamed(name: string, module: SchemaModule): StandardSchema {
  const schema = module[name];
  if (isStandardSchema(schema)) return schema;
  throw new TypeError(`The pool's "schemas" module exports no schema called "${name}"`);
}
