/** The keywords for arrays. */

import type { Schema } from "@cfworker/json-schema";
import type { Node } from "../compiled.ts";
import { Memo } from "../memo.ts";
import type { KeywordRule, Visit, Visits } from "./visit.ts";

type Items = readonly unknown[];

export const ARRAY_RULES: readonly KeywordRule<Items>[] = [
  [["minItems", "maxItems"], size],
  [["prefixItems", "items"], itemsByPosition],
  [["contains"], contains],
  [["unevaluatedItems"], unevaluatedItems],
  [["uniqueItems"], uniqueItems],
];

function size(visit: Visit, node: Schema, { length }: Items): void {
  const { minItems = 0, maxItems = Infinity } = node;
  if (length > maxItems) visit.fail(`Expected at most ${maxItems} items but found ${length}`);
  if (length < minItems) visit.fail(`Expected at least ${minItems} items but found ${length}`);
}

function* itemsByPosition(visit: Visit, node: Schema, items: Items): Visits {
  for (let index = 0; index < items.length; index++) {
    const child = nodeAt(index, node);
    if (child === undefined) return;
    yield visit.member(child, index, items[index]);
    visit.evaluated?.add(index);
  }
}

function nodeAt(index: number, { prefixItems, items, additionalItems }: Schema): Node | undefined {
  return prefixItems?.[index] ?? (Array.isArray(items) ? items[index] ?? additionalItems : items);
}

function* contains(visit: Visit, node: Schema, items: Items): Visits {
  const { minContains: least, maxContains: most = Infinity } = node;
  if (items.length < (least ?? 1)) {
    return visit.fail(`Too few items for ${least ?? 1} to fit "contains"`);
  }
  let found = 0;
  for (let index = 0; index < items.length; index++) {
    if (!(yield visit.member(node.contains!, index, items[index]).asTrial())) continue;
    visit.evaluated?.add(index);
    found++;
  }
  if (least === undefined && found === 0) {
    visit.fail('No item fits "contains"');
  } else if (least !== undefined && found < least) {
    for (let index = 0; index < items.length && visit.isReporting; index++) {
      yield visit.member(node.contains!, index, items[index]);
    }
    visit.fail(
      `Expected at least ${least} items that fit "contains" but found ${found}`,
    );
  } else if (found > most) {
    visit.fail(
      `Expected at most ${most} items that fit "contains" but found ${found}`,
    );
  }
}

function* unevaluatedItems(visit: Visit, node: Schema, items: Items): Visits {
  for (let index = 0; index < items.length; index++) {
    if (visit.evaluated!.has(index)) continue;
    yield visit.member(node.unevaluatedItems!, index, items[index]);
    visit.evaluated!.add(index);
  }
}

/** Names the first item that has a twin, and its first twin. */
function uniqueItems(visit: Visit, node: Schema, items: Items): void {
  if (!node.uniqueItems || items.length < 2) return;
  const firstIndexes = new Memo<number>();
  let first = Infinity;
  let twin = 0;
  for (let index = 0; index < items.length; index++) {
    const fingerprint = visit.context.fingerprints.of(items[index]);
    const earlier = firstIndexes.get(fingerprint);
    if (earlier === undefined) firstIndexes.set(fingerprint, index);
    else if (earlier < first) [first, twin] = [earlier, index];
  }
  if (first !== Infinity) visit.fail(`Item ${twin} repeats item ${first}`);
}
