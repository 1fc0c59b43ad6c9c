/** Replaces a file in one step, so that a reader or a crash sees either all of the old or all of the new. */

import { constants, type Stats } from "node:fs";
import { type FileHandle, open, readlink, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { pipeline, Readable } from "node:stream";
import { createGzip } from "node:zlib";

type Content = Iterable<string> | AsyncIterable<string>;

const PERMISSION_BITS = 0o7777;
const OWNER_ONLY = 0o600;
/** These name a file that is open already, and whoever opened it would not see a new one. */
const DESCRIPTOR = /^\/(dev\/std(out|err)|(dev|proc\/\w+)\/fd\/\d+)$/;

function unlessMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== "ENOENT") throw error;
}

/** Deno's error for a failed write lacks the mark of a system error. */
function failedWrite(error: NodeJS.ErrnoException): never {
  error.syscall ??= "write";
  throw error;
}

export async function replaceFile(
  path: string,
  content: Content,
  signal?: AbortSignal,
): Promise<void> {
  const old = await stat(path).catch(unlessMissing);
  const data = path.endsWith(".gz")
    ? pipeline(Readable.from(content), createGzip(), () => {})
    : content;
  // A device or a pipe must stay what it is.
  if (old !== undefined && (!old.isFile() || DESCRIPTOR.test(resolve(path)))) {
    return using(await open(path, "a"), (handle) => writeAll(handle, data));
  }
  // A rename would replace even a read-only file. On Deno, `access` needs a further permission.
  if (old !== undefined) await (await open(path, constants.O_WRONLY)).close();

  const target = await followLinks(path);
  const temporary = join(dirname(target), `.jsonmend-${crypto.randomUUID()}.tmp`);
  try {
    await using(await open(temporary, "wx", old && OWNER_ONLY), async (handle) => {
      await writeAll(handle, data);
      if (old !== undefined) await takeOver(handle, old);
      await handle.sync().catch(failedWrite);
    });
    // Ctrl-C also ends the program that feeds a pipe, which looks like the end of the content.
    signal?.throwIfAborted();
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

/** Where a path leads, even if that is a file that does not exist yet. */
async function followLinks(path: string): Promise<string> {
  const real = await realpath(path).catch(unlessMissing);
  if (real !== undefined) return real;
  const link = await readlink(path).catch(() => undefined);
  return link === undefined ? path : followLinks(resolve(await realpath(dirname(path)), link));
}

async function takeOver(handle: FileHandle, { uid, gid, mode }: Stats): Promise<void> {
  // Only a privileged process may give a file away.
  await handle.chown(uid, gid).catch(() => {});
  await handle.chmod(mode & PERMISSION_BITS);
}
