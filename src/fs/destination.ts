/** Which file a write to a path ends up in. */

import { readlink, realpath } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, parse, sep } from "node:path";

/** As many as Linux follows. */
const MOST_LINKS = 40;
const SEPARATORS = sep === "/" ? "/" : /[\\/]/;

export function unlessMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== "ENOENT") throw error;
}

/** The real path of a file, even of one that does not exist yet. Its folder has to. */
export async function destinationOf(path: string): Promise<string> {
  const real = await realpath(path).catch(unlessMissing);
  if (real !== undefined) return real;
  if (path.endsWith("/")) return path;
  let place = join(await realpath(dirname(path)), basename(path));
  for (let count = 0; count <= MOST_LINKS; count++) {
    const link = await readlink(place).catch(() => undefined);
    if (link === undefined) return place;
    place = await follow(link, dirname(place));
  }
  const loop = new Error("ELOOP: too many symbolic links encountered");
  throw Object.assign(loop, { code: "ELOOP", syscall: "readlink" });
}

/** Goes a name at a time, as `dir/..` is the parent of what `dir` leads to, and not where it stands. */
async function follow(link: string, from: string): Promise<string> {
  const { root } = parse(link);
  const names = link.slice(root.length).split(SEPARATORS);
  let folder = isAbsolute(link) ? root : from;
  for (const name of names.slice(0, -1)) folder = await realpath(join(folder, name));
  return join(folder, names.at(-1)!);
}
