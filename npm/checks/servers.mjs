// The installed package in the frameworks, on real servers.
import { describe, it } from "node:test";
import { consumer, runTests } from "./consumer.mjs";

const FRAMEWORKS = [
  "express@5.3.0",
  "express-4@npm:express@4.22.3",
  "fastify@5.12.10",
  "@fastify/compress@9.2.1",
  "hono@4.13.27",
  "@hono/node-server@2.1.13",
];

describe("the servers", () => {
  it("keep their habits beside the adapters", () => {
    const folder = consumer("served", { tools: FRAMEWORKS });
    runTests(folder, "servers.test.mjs");
  });
});
