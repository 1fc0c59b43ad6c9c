const assert = require("node:assert/strict");
const { copyFileSync } = require("node:fs");
const webpack = require("webpack");

const output = {
  path: `${__dirname}/webpacked`,
  filename: "page.js",
  chunkFilename: "[id].js",
  publicPath: "/",
};
webpack({ mode: "production", entry: "./page.js", output }, (error, stats) => {
  assert.ifError(error);
  assert.ok(!stats.hasErrors() && !stats.hasWarnings(), stats.toString());
  copyFileSync("index.html", "webpacked/index.html");
});
