import { parse } from "jsonmend";
import { createPool } from "jsonmend/pool";
import * as v from "valibot";

await using pool = createPool();
export const disposable: AsyncDisposable = pool;
export const ports: number[] = parse("[]", { schema: v.array(v.number()) });
