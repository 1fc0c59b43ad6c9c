/** The schema's field, and the result as it would be without one. */

import { parse, type StandardSchema } from "jsonmend";
import { jsonSchema } from "jsonmend/schema";
import { coloured } from "./colour.ts";
import { byId, showText } from "./dom.ts";
import type { Outcome } from "./mend.ts";
import { showable } from "./text.ts";

const field = byId<HTMLTextAreaElement>("schema");

export function onSchemaEdit(listener: () => void): void {
  field.addEventListener("input", listener);
}

export function setSchema(definition: object | undefined): void {
  field.value = definition === undefined ? "" : JSON.stringify(definition);
  byId<HTMLDetailsElement>("schema-box").open = definition !== undefined;
}

/** One that cannot be used is left out, and the page says why. */
export function readSchema(): StandardSchema | undefined {
  const fault = byId("schema-fault");
  showText(fault);
  if (field.value.trim() === "") return undefined;
  try {
    return jsonSchema(parse<object>(field.value, { repair: "safe" }));
  } catch (error) {
    showText(fault, `The schema is not used. ${(error as Error).message}.`);
    return undefined;
  }
}

function textOf(outcome: Outcome): string {
  return outcome.ok ? outcome.json : `Refused: ${outcome.error.message}.`;
}

export function showDifference(guided?: Outcome, unguided?: Outcome): void {
  byId("unguided").hidden = guided === undefined || unguided === undefined;
  if (guided === undefined || unguided === undefined) return;
  const text = showable(textOf(unguided));
  const isSame = textOf(guided) === textOf(unguided);
  byId("unguided-output").replaceChildren(
    isSame ? "The result is the same." : unguided.ok ? coloured(text) : text,
  );
}
