/** What a schema expects, as far as that helps to read damaged text. It is plain data, so a worker can have it. */

export type ValueType = "object" | "array" | "string" | "number" | "boolean" | "null";

/** What may stand at one place. It may lead back to itself. */
export interface Outline {
  /** Nothing if any is allowed. */
  types?: ValueType[];
  /** By loose name. */
  members?: Map<string, Outline>;
  required?: string[];
  /** What other keys may hold: `false` if there may be none. */
  others?: Outline | false;
  items?: Outline;
  /** It is one of a few strings. */
  isChoice?: boolean;
  /** For each of these lists, one entry holds as well. */
  parts?: Outline[][];
}

export const ANYTHING: Outline = {};

/** Keys that differ only in case and separators are one to a reader, as they are to `coerce`. */
export function looseKey(key: string): string {
  return key.toLowerCase().replace(/[\s_-]/g, "");
}

const MOST_FORMS = 64;
const formsByOutline = new WeakMap<Outline, Outline[]>();

/** The alternatives that an outline allows, none of which has parts. */
export function formsOf(outline: Outline): readonly Outline[] {
  let forms = formsByOutline.get(outline);
  if (forms !== undefined) return forms;
  // One that is a part of itself adds nothing by that.
  formsByOutline.set(outline, forms = [outline]);
  for (const choices of outline.parts ?? []) {
    const others = choices.flatMap(formsOf);
    // One that only refers to others shares their forms, so that a recursive union does not multiply.
    const isBare: boolean = forms[0] === outline && !saysAnything(outline);
    const joined: Outline[] = isBare
      ? [...new Set(others)]
      : forms.flatMap((form) => others.map((other) => merged(form, other)));
    if (joined.length > 0) forms = joined.length > MOST_FORMS ? [unionOf(joined)] : joined;
  }
  formsByOutline.set(outline, forms);
  return forms;
}

function saysAnything({ types, members, required, others, items }: Outline): boolean {
  return (types ?? members ?? others ?? items ?? required?.[0]) !== undefined;
}

const pairs = new WeakMap<Outline, WeakMap<Outline, Outline>>();

/** The same two always give the same outline, whose forms are then known. */
export function eitherOf(first: Outline, second: Outline): Outline {
  if (!pairs.has(first)) pairs.set(first, new WeakMap());
  const known = pairs.get(first)!;
  if (!known.has(second)) known.set(second, { parts: [[first, second]] });
  return known.get(second)!;
}

function merged(first: Outline, second: Outline): Outline {
  const members = first.members && second.members && new Map([...first.members, ...second.members]);
  return {
    ...first,
    ...second,
    members: members ?? first.members ?? second.members,
    required: [...first.required ?? [], ...second.required ?? []],
  };
}

/** Too many to try one by one, so only their keys are kept. */
function unionOf(forms: readonly Outline[]): Outline {
  return { members: new Map(forms.flatMap(({ members }) => [...members ?? []])) };
}

export function allowsType({ types }: Outline, type: ValueType): boolean {
  return types?.includes(type) ?? true;
}

const onlyTypes = new WeakMap<Outline, ValueType | undefined>();

/** Whether an outline allows values of one type, and of no other but `null`. */
export function wantsOnly(outline: Outline, type: ValueType): boolean {
  if (!onlyTypes.has(outline)) {
    const types = new Set(
      formsOf(outline).flatMap<ValueType>((form) => form.types ?? ["object", "array"]),
    );
    types.delete("null");
    onlyTypes.set(outline, types.size === 1 ? [...types][0] : undefined);
  }
  return onlyTypes.get(outline) === type;
}

/** The outline of a document whose values at these steps have `outline`. Other keys are no surprise. */
export function outlineAround(
  outline: Outline,
  steps: readonly (string | symbol)[],
  flattens: boolean = false,
): Outline {
  let outer: Outline = flattens
    ? { parts: [[outline, { types: ["array"], items: outline }]] }
    : outline;
  for (const step of [...steps].reverse()) {
    outer = typeof step === "string"
      ? { members: new Map([[looseKey(step), outer]]), others: ANYTHING, items: outer }
      : { others: outer, items: outer };
  }
  return outer;
}

/** Looking into a schema takes time, which valid input should not pay for. */
export type LazyOutline = () => Outline | undefined;

const formsByType = {
  array: new WeakMap<Outline, Outline[]>(),
  object: new WeakMap<Outline, Outline[]>(),
};

/** The forms that a container may have. Where a list is wanted, an object may well be one of its items. */
export function formsAs(outline: Outline, type: "array" | "object"): readonly Outline[] {
  let forms = formsByType[type].get(outline);
  if (forms !== undefined) return forms;
  forms = formsOf(outline).filter((form) => allowsType(form, type));
  if (forms.length === 0 && type === "object") {
    forms = formsOf(outline).flatMap(({ items }) => items ? formsOf(items) : []);
  }
  formsByType[type].set(
    outline,
    forms = forms.length > 0 ? forms.slice(0, MOST_FORMS) : [ANYTHING],
  );
  return forms;
}
