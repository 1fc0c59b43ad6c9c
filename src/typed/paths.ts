/** The paths in `meta`: keys joined by dots, with a backslash before a dot or backslash in a key. */

import { BACKSLASH, DOT, QUOTE, SPACE } from "../text/chars.ts";
import type { Key } from "./format.ts";

const SPECIAL = /[.\\]/g;

/** A key as it is spelled in a path, inside the quotes of a JSON string. */
export function spellKey(key: Key): string {
  if (typeof key === "number" || isOrdinary(key)) return `${key}`;
  return JSON.stringify(key.replace(SPECIAL, "\\$&")).slice(1, -1);
}

const FIRST_SURROGATE = 0xd800;

function isOrdinary(key: string): boolean {
  for (let index = 0; index < key.length; index++) {
    const code = key.charCodeAt(index);
    if (code < SPACE || code >= FIRST_SURROGATE) return false;
    if (code === DOT || code === BACKSLASH || code === QUOTE) return false;
  }
  return true;
}

/**
 * The keys of a path, unless it has a stray backslash. In a document without a version only dots
 * are escaped, so any other backslash is itself.
 */
export function splitPath(path: string, isVersioned: boolean): string[] | undefined {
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
    else if (isVersioned) return undefined;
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
