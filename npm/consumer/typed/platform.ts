import { readJsonFile } from "jsonmend/fs";
import { parseRequest } from "jsonmend/http";
import { parseCompletion } from "jsonmend/llm";
import { createPool } from "jsonmend/pool";
import { shape } from "jsonmend/schema";
import { parseStream, readJson, RepairStream } from "jsonmend/stream";

const schema = shape({ name: "string" });

export async function read(request: Request): Promise<void> {
  // @ts-expect-error The shape has no such key, here or below.
  parseCompletion("", { schema }).age;
  // @ts-expect-error As above.
  (await createPool().parse("", { schema })).age;
  // @ts-expect-error As above.
  (await readJson(request, { schema })).age;
  // @ts-expect-error As above.
  (await readJsonFile("user.json", { schema })).age;
  // @ts-expect-error As above.
  (await parseRequest(request, { schema })).age;
  // @ts-expect-error As above.
  for await (const user of parseStream("", { schema })) user.age;
  await new RepairStream().readable.getReader().read();
}
