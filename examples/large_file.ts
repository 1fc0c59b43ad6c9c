// Totals the orders in a file of any size, one at a time. The file may be gzipped, and looks like
//   {"orders": [{"country": "PT", "total": 12}, ...]}
// Usage: deno run --allow-read examples/large_file.ts FILE
import { streamJsonFile } from "jsonmend/fs";
import { shape } from "jsonmend/schema";

const orders = streamJsonFile(Deno.args[0], {
  path: "orders.*",
  schema: shape({ country: "string", total: "number" }),
  onError: (error) => console.error(`Skipped: ${error.message}`),
});

const totals = new Map<string, number>();
for await (const { country, total } of orders) {
  totals.set(country, (totals.get(country) ?? 0) + total);
}
for (const [country, total] of totals) console.log(`${country} ${total}`);
