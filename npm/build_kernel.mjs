// Compiles the kernel, and embeds it in a source file. With `--check`, fails if that file is not current.
import { Buffer } from "node:buffer";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import asc from "assemblyscript/asc";

const FOLDER = "src/scan/kernel";
const TARGET = `${FOLDER}/binary.ts`;
const PAGE_SIZE = 1 << 16;
const LINE_LENGTH = 92;

// The map of memory is plain JavaScript too.
const map = readFileSync(`${FOLDER}/memory_map.ts`).toString("base64");
const { MEMORY_SIZE } = await import(`data:text/javascript;base64,${map}`);
const pages = String(Math.ceil(MEMORY_SIZE / PAGE_SIZE));

/** The compiler adds `.ts` to imports, which have it already so that Deno can lint them. */
function readFile(name) {
  const path = name.replace(/\.ts\.ts$/, ".ts");
  return existsSync(path) ? readFileSync(path, "utf8") : null;
}

let binary;
const { error, stderr } = await asc.main([
  `${FOLDER}/assembly/main.ts`,
  ...["--outFile", "kernel.wasm", "-O3", "--enable", "simd", "--runtime", "stub", "--noAssert"],
  ...["--initialMemory", pages, "--maximumMemory", pages],
], { readFile, writeFile: (_name, contents) => binary = contents });
if (error) throw new Error(`${error.message}\n${stderr}`);

const lines = Buffer.from(binary).toString("hex").match(new RegExp(`.{1,${LINE_LENGTH}}`, "g"));
const source = `// Generated from assembly/ by \`npm run build:kernel\`.

/** The kernel's WebAssembly module, in hexadecimal, which gzip packs far better than Base64. */
export const BINARY: string = \`
${lines.join("\n")}
\`;
`;

if (!process.argv.includes("--check")) writeFileSync(TARGET, source);
else if (readFileSync(TARGET, "utf8").replaceAll("\r\n", "\n") !== source) {
  throw new Error(`${TARGET} is not current. Run \`npm run build:kernel\`.`);
}
console.log(`The kernel has ${binary.length} bytes.`);
