/** The paths in `meta`: keys joined by dots, with a backslash before a dot or backslash in a key. */

import type { Key } from "./format.ts";
import { Refusal } from "./refusal.ts";

const ORDINARY_KEY = /^[\w$-]*$/;
const SPECIAL = /[.\\]/g;

/** A key as it is spelled in a path, inside the quotes of a JSON string. */
export function spellKey(key: Key): string {
  if (typeof key === "number" || ORDINARY_KEY.test(key)) return `${key}`;
  return JSON.stringify(key.replace(SPECIAL, "\\$&")).slice(1, -1);
}

/** In a document without a version only dots are escaped, so other backslashes are themselves. */
export function splitPath(path: string, isVersioned: boolean): string[] {
  return path.includes("\\") ? splitEscaped(path, isVersioned) : splitPlain(path);
}

/** On paths this short, `split` takes longer to start than this takes to finish. */
function splitPlain(path: string): string[] {
  const keys: string[] = [];
  let start = 0;
  for (let end = path.indexOf("."); end >= 0; end = path.indexOf(".", start)) {
    keys.push(path.slice(start, end));
    start = end + 1;
  }
  keys.push(path.slice(start));
  return keys;
}

function splitEscaped(path: string, isVersioned: boolean): string[] {
  const keys: string[] = [];
  let key = "";
  for (let index = 0; index < path.length; index++) {
    const character = path[index];
    const next = path[index + 1];
    if (character === ".") {
      keys.push(key);
      key = "";
    } else if (character !== "\\") key += character;
    else if (next === "." || (isVersioned && next === "\\")) key += path[++index];
    else if (isVersioned) throw new Refusal("A path in meta has a stray backslash");
    else key += character;
  }
  keys.push(key);
  return keys;
}

/** A step of a path that knows the steps before it. The root has no parent. */
export interface Trail {
  readonly parent: Trail | undefined;
  readonly key: Key;
}

export function keysOf(trail: Trail): Key[] {
  const keys: Key[] = [];
  for (let step = trail; step.parent !== undefined; step = step.parent) keys.push(step.key);
  return keys.reverse();
}
