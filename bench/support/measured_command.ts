// The command, which here prints its peak memory in bytes as it ends.
import { writeSync } from "node:fs";
import process from "node:process";
import "jsonmend/cli";

process.on("exit", () => writeSync(1, String(process.resourceUsage().maxRSS * 1024)));
