#!/usr/bin/env node
/**
 * The `jsonmend` command. Run it with `--help` to see what it does.
 *
 * @module
 */

import process from "node:process";
import { runCommand } from "./command.ts";
import { exit } from "./terminal.ts";

runCommand(process.argv.slice(2)).then(exit);
