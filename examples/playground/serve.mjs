// Bundles the playground in memory and serves it on loopback. Usage: serve.mjs [port]
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const HOST = "127.0.0.1";
const DEFAULT_PORT = "8123";
const folder = new URL(".", import.meta.url);

function fail(message) {
  console.error(message);
  process.exit(1);
}

async function bundle(entry, define) {
  const { outputFiles } = await build({
    absWorkingDir: fileURLToPath(folder),
    entryPoints: [entry],
    tsconfig: "tsconfig.json",
    bundle: true,
    format: "esm",
    minify: true,
    write: false,
    define,
  });
  return outputFiles[0].text;
}

const port = process.argv[2] ?? DEFAULT_PORT;
if (!/^\d+$/.test(port) || Number(port) > 65535) fail(`"${port}" is not a port.`);

// The worker travels inside the page's script, so that starting one later takes no request.
const WORKER_SOURCE = JSON.stringify(await bundle("jsonmend/worker"));
const files = new Map([
  ["/", { type: "text/html", body: await readFile(new URL("index.html", folder)) }],
  ["/style.css", { type: "text/css", body: await readFile(new URL("style.css", folder)) }],
  ["/main.js", { type: "text/javascript", body: await bundle("./src/main.ts", { WORKER_SOURCE }) }],
]);

const server = createServer((request, response) => {
  const file = files.get(request.url.split("?")[0]);
  response.writeHead(file ? 200 : 404, {
    "content-type": `${file?.type ?? "text/plain"}; charset=utf-8`,
    "cache-control": "no-store",
    "x-content-type-options": "nosniff",
  });
  response.end(file?.body ?? "Not found\n");
});
server.on("error", ({ code, message }) => {
  fail(
    code === "EADDRINUSE"
      ? `Port ${port} is in use. Name another, or 0 for any: npm run playground -- 0`
      : message,
  );
});
server.listen(Number(port), HOST, () => {
  console.log(`The playground is at http://${HOST}:${server.address().port}/`);
});
