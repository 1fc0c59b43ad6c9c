/** The form of options, and what it means to the library. */

import type { RepairOptions } from "jsonmend";
import { byId } from "./dom.ts";

export interface Choices {
  readonly repair: "all" | "safe" | "off";
  readonly extract: "meant" | "first" | "last" | "largest" | "off";
  readonly truncated: "keep" | "drop" | "error";
  readonly multiple: "array" | "lines" | "error";
  readonly layout: "indented" | "kept" | "minified";
}

const form = byId<HTMLFormElement>("options");

function field(name: string): HTMLSelectElement {
  return form.elements.namedItem(name) as HTMLSelectElement;
}

export function readChoices(): Choices {
  return Object.fromEntries(new FormData(form)) as unknown as Choices;
}

export function setChoices(choices: Partial<Choices> = {}): void {
  for (const [name, value] of Object.entries(choices)) field(name).value = value;
}

export function onChoice(listener: () => void): void {
  form.addEventListener("change", listener);
}

export function repairOptions({ repair, extract, truncated, multiple }: Choices): RepairOptions {
  return {
    repair: repair === "safe" ? repair : repair === "all",
    extract: extract === "meant" || (extract !== "off" && extract),
    truncated,
    multiple,
  };
}
