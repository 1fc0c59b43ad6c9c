// The packed tarball, and projects outside the checkout that install it.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";

export const root = process.cwd();
export const npm = JSON.parse(readFileSync("package.json", "utf8"));
const scratch = mkdtempSync(join(tmpdir(), "jsonmend-"));
export const tarball = join(scratch, `${npm.name}-${npm.version}.tgz`);

process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
run(root, "npm", "pack", "--pack-destination", scratch);

export function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    encoding: "utf8",
    timeout: 600_000,
  });
  if (status === 0) return stdout;
  throw error ?? new Error(`${command} ${args.join(" ")} failed:\n${stdout}${stderr}`);
}

export function runTests(cwd, ...files) {
  // Within a test run, a child that inherits this reports to its parent and never fails.
  return run(cwd, "env", "-u", "NODE_TEST_CONTEXT", "node", "--test", ...files);
}

/** A copy of one of the projects in npm/consumer, with the package from `origin`, and its `tools`. */
export function consumer(name, { origin = tarball, tools = [] } = {}) {
  const folder = mkdtempSync(join(scratch, name));
  cpSync(join("npm/consumer", name), folder, { recursive: true });
  cpSync("examples/broken.json", join(folder, "broken.json"));
  const manifest = { private: true, allowScripts: { [origin]: true } };
  writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
  run(folder, "npm", "install", "--prefer-offline", "--no-audit", origin, ...tools);
  return folder;
}
