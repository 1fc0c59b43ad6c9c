import { createPool } from "jsonmend/pool";

const pool = createPool();
pool.parse(`[${"1,".repeat(100_000)}]`, { repair: true })
  .then((items) => `${items.length} items from ${pool.stats().workers} worker`, String)
  .then((textContent) =>
    document.body.append(Object.assign(document.createElement("output"), { textContent }))
  );
