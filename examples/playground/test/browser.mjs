// Starts the playground's server and a Chromium for the tests.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const SERVER = fileURLToPath(new URL("../serve.mjs", import.meta.url));

export async function startServer() {
  const child = spawn(process.execPath, [SERVER, "0"], { stdio: ["ignore", "pipe", "inherit"] });
  for await (const line of createInterface(child.stdout)) {
    return { url: line.slice(line.indexOf("http:")), stop: () => child.kill() };
  }
  throw new Error("The server did not start");
}

export function startBrowser() {
  const executablePath = process.env.CHROMIUM ||
    process.env.PATH.split(delimiter)
      .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)))
      .find((path) => existsSync(path));
  if (!executablePath) throw new Error("Put chromium on PATH, or its path in CHROMIUM");
  return chromium.launch({
    executablePath,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
}
