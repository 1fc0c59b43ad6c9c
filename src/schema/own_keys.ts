/**
 * The validators look for keys with `in`, and so find a `constructor` and a `toString` in every
 * object. A schema that names such a key gets to see copies that inherit nothing.
 */

import { isRecord } from "../option_checks.ts";

export function isInherited(key: string): boolean {
  return key in Object.prototype;
}

export function withoutPrototype(members: object): Record<string, unknown> {
  return Object.assign(Object.create(null), members);
}

export function withoutPrototypes(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutPrototypes);
  if (!isRecord(value)) return value;
  const copy = withoutPrototype(value);
  for (const key in copy) copy[key] = withoutPrototypes(copy[key]);
  return copy;
}
