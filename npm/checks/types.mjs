// The declarations under old and new compilers, with nothing of them skipped.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, describe, it } from "node:test";
import { consumer, root, run } from "./consumer.mjs";

const COMPILERS = { "5.0": "5.0.4", "5.3": "5.3.3" };
const RESOLUTIONS = {
  node10: { module: "commonjs", moduleResolution: "node10" },
  node16: { module: "node16" },
  bundler: { module: "es2020", moduleResolution: "bundler" },
};
/** Streams, requests and signals need the declarations of a browser or of Node. The core needs none. */
const PLATFORMS = {
  "no platform": { lib: ["es2020"], types: [], files: ["core.ts"] },
  "the DOM": { lib: ["es2020", "dom"], types: [], files: ["core.ts", "platform.ts"] },
  "Node's types": { lib: ["es2020"], types: ["node"], files: ["core.ts", "platform.ts"] },
};

describe("the types", () => {
  let folder;
  before(() => {
    const compilers = Object.entries(COMPILERS).map(([name, version]) =>
      `ts-${name}@npm:typescript@${version}`
    );
    folder = consumer("typed", { tools: [...compilers, "@types/node@20.16.5"] });
  });

  function compile(compiler, { files, ...options }) {
    const compilerOptions = {
      strict: true,
      noEmit: true,
      skipLibCheck: false,
      target: "es2020",
      ...options,
    };
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, files }));
    run(folder, compiler);
  }

  for (const version of Object.keys(COMPILERS)) {
    const compiler = `node_modules/ts-${version}/bin/tsc`;
    for (const [resolution, options] of Object.entries(RESOLUTIONS)) {
      it(`resolve in TypeScript ${version} under ${resolution}`, () =>
        compile(compiler, { ...options, ...PLATFORMS["the DOM"] }));
    }
    for (const platform of ["no platform", "Node's types"]) {
      it(`hold in TypeScript ${version} with ${platform}`, () =>
        compile(compiler, { ...RESOLUTIONS.node16, ...PLATFORMS[platform] }));
    }
  }

  it("hold in the newest TypeScript, from both kinds of module", () =>
    compile(join(root, "node_modules/.bin/tsc"), {
      module: "nodenext",
      lib: ["esnext", "dom"],
      types: [],
      files: ["core.ts", "platform.ts", "newest.mts"],
    }));
});
