// Writes a large value to a file again and again, until it is killed or a write fails.
import process from "node:process";
import { writeJsonFile } from "jsonmend/fs";

const value = "x".repeat(4e6);
try {
  for (;;) await writeJsonFile(process.argv[2], value);
} catch (error) {
  console.log((error as Error).message);
}
