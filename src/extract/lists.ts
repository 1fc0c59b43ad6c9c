/** Makes one list of several finds. */

import { isRecord } from "../option_checks.ts";
import { type Mended, type MendSettings, unmendable } from "../repair/mend_text.ts";
import { allowsKind } from "../repair/policy.ts";
import type { Repair } from "../repair/report.ts";
import { GuidedLevel } from "../repair/weigh/guide.ts";
import { looseKey } from "../repair/weigh/outline.ts";
import { OBJECT } from "../scan/stack.ts";
import type { Judged } from "./choice.ts";
import { type Find, wantsList } from "./find.ts";

/** The objects that a schema for a list would know by some key, unless the text has a list of its own. */
export function itemsAmong(found: readonly Judged[], settings: MendSettings): Judged[] {
  if (!wantsList(settings)) return [];
  const real = found.filter(({ isTemplate, role }) => !isTemplate && role !== "example");
  if (real.some(({ mended: { value } }) => Array.isArray(value) && isRecord(value[0]))) return [];
  const level = GuidedLevel.within(settings.outline!()!, OBJECT);
  return real.filter(({ mended: { value, fault } }) =>
    fault !== undefined ||
    (isRecord(value) &&
      (!level.namesKeys || Object.keys(value).some((key) => level.awaits(looseKey(key)))))
  );
}

/** Whether the caller allows what a list takes. */
export function allowsList({ repair, multiple }: MendSettings): boolean {
  return multiple !== "error" && repair !== false && repair !== "safe" &&
    allowsKind(repair, "multiple-roots");
}

/** The list of some finds, from what each was mended to. Whatever stands between them is dropped. */
export function joinAsList(
  text: string,
  items: readonly Find[],
  mend: (item: Find) => Mended,
): Find {
  const [{ start, fence }, { end }] = [items[0], items.at(-1)!];
  const repairs: Repair[] = [];
  const supply = (offset: number, inserted: string, to: number = offset): void => {
    const removed = text.slice(offset, to);
    const kind = removed === "" ? "multiple-roots" : "surrounding-text";
    repairs.push({ kind, offset, removed, inserted, guess: true });
  };
  let [json, from, truncated] = ["[", start, false];
  supply(start, "[");
  for (const item of items) {
    const mended = mend(item);
    if (mended.fault !== undefined) return { start, end, fence, mended: unmendable(mended.fault) };
    const gap = text.slice(from, item.start);
    const isKept = item === items[0] || /^[ \t\r\n]*,[ \t\r\n]*$/.test(gap);
    if (!isKept) supply(from, ",", item.start);
    for (const repair of mended.repairs) repairs.push(repair);
    json += (isKept ? gap : ",") + mended.json;
    truncated ||= mended.truncated;
    from = item.end;
  }
  supply(end, "]");
  return { start, end, fence, mended: { json: `${json}]`, repairs, truncated, roots: 1 } };
}
