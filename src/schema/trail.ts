import type { Path } from "../path.ts";

/** A path that shares its beginning with others, so that a step costs the same at any depth. */
export class PathTrail {
  static readonly ROOT: PathTrail = new PathTrail(undefined, "");

  readonly parent: PathTrail | undefined;
  readonly key: Path[number];
  readonly depth: number;

  private constructor(parent: PathTrail | undefined, key: Path[number]) {
    this.parent = parent;
    this.key = key;
    this.depth = parent === undefined ? 0 : parent.depth + 1;
  }

  to(key: Path[number]): PathTrail {
    return new PathTrail(this, key);
  }
}

export function pathOfTrail(trail: PathTrail): Path {
  const path = new Array<Path[number]>(trail.depth);
  for (let step = trail; step.parent !== undefined; step = step.parent) {
    path[step.depth - 1] = step.key;
  }
  return path;
}
