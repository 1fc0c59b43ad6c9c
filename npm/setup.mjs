// Installs the development tools when a clone lacks any, so that every script works on its own.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const root = new URL("../", import.meta.url);
const manifest = JSON.parse(readFileSync(new URL("package.json", root), "utf8"));
const wanted = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });

if (!wanted.every((name) => existsSync(new URL(`node_modules/${name}/package.json`, root)))) {
  // Progress goes to standard error, which keeps the output of `npm start` clean.
  console.error("Installing the development tools. This happens once, and takes about a minute.");
  execSync("npm ci --include=dev", { cwd: root, stdio: ["ignore", 2, 2] });
}
