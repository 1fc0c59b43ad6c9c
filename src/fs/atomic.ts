/** Replaces a file in one step, so that a reader or a crash sees either all of the old or all of the new. */

import { constants, type Stats } from "node:fs";
import { type FileHandle, open, rename, rm, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { destinationOf, unlessMissing } from "./destination.ts";

type Content = Iterable<string> | AsyncIterable<string>;

export interface ReplaceOptions {
  /** By default, the name tells, or that of the file which it links to. */
  readonly zips?: boolean | undefined;
  /** The last chance to throw, and so to leave the old file. */
  readonly beforeReplacing?: () => void;
}

const PERMISSION_BITS = 0o7777;
const OWNER_ONLY = 0o600;
/** These name a file that is open already, and whoever opened it would not see a new one. */
const DESCRIPTOR = /^\/(dev\/std(out|err)|(dev|proc\/\w+)\/fd\/\d+)$/;

/** Deno's error for a failed write lacks the mark of a system error. */
function failedWrite(error: NodeJS.ErrnoException): never {
  error.syscall ??= "write";
  throw error;
}

export async function replaceFile(
  path: string,
  content: Content,
  { zips, beforeReplacing }: ReplaceOptions = {},
): Promise<void> {
  const old = await stat(path).catch(unlessMissing);
  // Zipping starts to read at once, so it waits until there is a file to write to.
  const fill = async (handle: FileHandle, target: string = path): Promise<void> => {
    const isZipped = zips ?? (path.endsWith(".gz") || target.endsWith(".gz"));
    await writeAll(handle, isZipped ? await zipped(content) : content);
  };
  // A device or a pipe must stay what it is.
  if (old !== undefined && (!old.isFile() || DESCRIPTOR.test(resolve(path)))) {
    return using(await open(path, "a"), fill);
  }
  // A rename would replace even a read-only file. On Deno, `access` needs a further permission.
  if (old !== undefined) await (await open(path, constants.O_WRONLY)).close();

  const target = await destinationOf(path);
  const temporary = join(dirname(target), temporaryName());
  try {
    await using(await open(temporary, "wx", old && OWNER_ONLY), async (handle) => {
      await fill(handle, target);
      if (old !== undefined) await takeOver(handle, old);
      await handle.sync().catch(failedWrite);
    });
    beforeReplacing?.();
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    if (error instanceof Error) error.message = error.message.replace(temporary, path);
    throw error;
  }
  // This makes the new name outlive a loss of power, on the systems that allow it.
  await open(dirname(target), "r").then((folder) => using(folder, () => folder.sync())).catch(
    () => {},
  );
}

export async function using<T>(
  handle: FileHandle,
  work: (handle: FileHandle) => Promise<T>,
): Promise<T> {
  try {
    return await work(handle);
  } finally {
    await handle.close();
  }
}

export async function writeAll(
  handle: FileHandle,
  data: Content | AsyncIterable<Uint8Array>,
): Promise<void> {
  for await (const piece of data) {
    const bytes = typeof piece === "string" ? new TextEncoder().encode(piece) : piece;
    for (let at = 0; at < bytes.length;) {
      at +=
        (await handle.write(bytes, at, bytes.length - at, null).catch(failedWrite)).bytesWritten;
    }
  }
}

/** It need not be secret, as the file is made only if there is none. Loading `crypto` would slow the command. */
function temporaryName(): string {
  return `.jsonmend-${Date.now()}${String(Math.random()).slice(1)}.tmp`;
}

async function zipped(content: Content): Promise<AsyncIterable<Uint8Array>> {
  const [{ pipeline, Readable }, { createGzip }] = await Promise.all([
    import("node:stream"),
    import("node:zlib"),
  ]);
  return pipeline(Readable.from(content), createGzip(), () => {});
}

async function takeOver(handle: FileHandle, { uid, gid, mode }: Stats): Promise<void> {
  // Only a privileged process may give a file away.
  await handle.chown(uid, gid).catch(() => {});
  await handle.chmod(mode & PERMISSION_BITS);
}
