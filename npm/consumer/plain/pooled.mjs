// Prints what becomes of an input that is large enough for a worker.
import { createPool } from "jsonmend/pool";

createPool().safeParse(`[${"1,".repeat(100_000)}1]`).then(({ error }) =>
  console.log(error?.code, error?.message)
);
