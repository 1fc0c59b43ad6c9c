import {
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export type Files = Record<string, string | Uint8Array>;

export interface Folder {
  readonly root: string;
  path(name: string): string;
  read(name: string): string;
  write(name: string, content: string | Uint8Array): void;
  names(): string[];
}

/** Runs a test in a new folder that holds these files, and removes the folder afterwards. */
export async function inFolder<T>(files: Files, test: (folder: Folder) => Promise<T>): Promise<T> {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "jsonmend-")));
  const folder: Folder = {
    root,
    path: (name) => join(root, name),
    read: (name) => readFileSync(join(root, name), "utf8"),
    write: (name, content) => writeFileSync(join(root, name), content),
    names: () => readdirSync(root).sort(),
  };
  try {
    for (const [name, content] of Object.entries(files)) folder.write(name, content);
    return await test(folder);
  } finally {
    rmSync(root, { recursive: true });
  }
}
