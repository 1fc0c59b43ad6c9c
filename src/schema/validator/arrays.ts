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
  if (length > maxItems) visit.fail(`Array has too many items (${length} > ${maxItems}).`);
  if (length < minItems) visit.fail(`Array has too few items (${length} < ${minItems}).`);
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
    return visit.fail(
      least === undefined
        ? "Array is empty. It must contain at least one item matching the schema."
        : `Array has less items (${items.length}) than minContains (${least}).`,
    );
  }
  let found = 0;
  for (let index = 0; index < items.length; index++) {
    if (!(yield visit.member(node.contains!, index, items[index]).asTrial())) continue;
    visit.evaluated?.add(index);
    found++;
  }
  if (least === undefined && found === 0) {
    visit.fail("Array does not contain item matching schema.");
  } else if (least !== undefined && found < least) {
    for (let index = 0; index < items.length && visit.isReporting; index++) {
      yield visit.member(node.contains!, index, items[index]);
    }
    visit.fail(
      `Array must contain at least ${least} items matching schema. Only ${found} items were found.`,
    );
  } else if (found > most) {
    visit.fail(
      `Array may contain at most ${most} items matching schema. ${found} items were found.`,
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
  if (first !== Infinity) visit.fail(`Duplicate items at indexes ${first} and ${twin}.`);
}
