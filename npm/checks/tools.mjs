// The installed package under Jest, Vite and webpack, each with its defaults.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createRequire } from "node:module";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import express from "express";
import { startBrowser } from "../../examples/playground/test/browser.mjs";
import { consumer, run } from "./consumer.mjs";

const TOOLS = [
  "jest@30.5.2",
  "jest-environment-jsdom@30.5.2",
  "vite@8.4.4",
  "vite-7@npm:vite@7.3.8",
  "webpack@5.114.1",
];

describe("among the usual tools", () => {
  let folder, browser;
  before(async () => {
    folder = consumer("tooled", { tools: TOOLS });
    browser = await startBrowser();
  });
  after(() => browser?.close());

  async function assertPoolWorksAt(url) {
    const page = await browser.newPage();
    await page.goto(url);
    assert.equal(await page.locator("output").textContent(), "100000 items from 1 worker");
    await page.close();
  }

  async function assertPoolWorksIn(output, policy = "script-src 'self' 'wasm-unsafe-eval'") {
    const setHeaders = (response) => response.set("content-security-policy", policy);
    const server = express().use(express.static(join(folder, output), { setHeaders })).listen(
      0,
      "127.0.0.1",
    );
    await once(server, "listening");
    try {
      await assertPoolWorksAt(`http://127.0.0.1:${server.address().port}/`);
    } finally {
      server.close();
    }
  }

  it("runs under Jest, in Node and in jsdom", () => void run(folder, "npx", "jest"));

  it("has its worker carried by a Vite build", async () => {
    run(folder, "node", "node_modules/vite/bin/vite.js", "build");
    await assertPoolWorksIn("dist");
  });

  it("works in that build under a policy that forbids WebAssembly", () =>
    assertPoolWorksIn("dist", "script-src 'self'"));

  for (const name of ["vite", "vite-7"]) {
    it(`has its worker served by the development server of ${name}`, async () => {
      const vite = await import(
        pathToFileURL(createRequire(join(folder, "page.js")).resolve(name))
      );
      const server = await vite.createServer({
        root: folder,
        server: { host: "127.0.0.1", port: 0 },
      });
      try {
        await assertPoolWorksAt((await server.listen()).resolvedUrls.local[0]);
      } finally {
        await server.close();
      }
    });
  }

  it("has its worker carried by webpack, without a warning", async () => {
    run(folder, "node", "build_with_webpack.cjs");
    await assertPoolWorksIn("webpacked");
  });
});
