/** The result pane. */

import type { JsonError } from "jsonmend";
import { coloured } from "./colour.ts";
import { byId, make, showText } from "./dom.ts";
import { adviceFor } from "./explain.ts";
import type { Outcome } from "./mend.ts";
import { readChoices } from "./options.ts";
import { counted, figure, showable } from "./text.ts";

const output = byId("output");
const note = byId("output-note");
const cutOff = byId("cut-off");
const errorBox = byId("error");

export function showEmpty(): void {
  showJson("");
  showStatus("", "The result appears here as you type.");
}

export function showBusy(length: number): void {
  output.ariaBusy = errorBox.ariaBusy = "true";
  note.hidden = cutOff.hidden = true;
  showStatus("Working…", `Reading ${counted(length, "character")}.`);
}

export function showOutcome(outcome: Outcome): void {
  if (!outcome.ok) return showError(outcome.error);
  const { json, repairs, guesses, truncated } = outcome;
  showJson(json, " Copy and Download give all of it.");
  cutOff.hidden = !truncated;
  if (repairs.length === 0) return showStatus("Valid.", "Nothing needed repair.");
  showStatus(
    truncated ? "Repaired, but cut off." : "Repaired.",
    `${counted(repairs.length, "change")}, ` +
      (guesses.length === 0 ? "no guesses." : `${counted(guesses.length, "guess", "guesses")}.`),
  );
}

export function showPartial(json: string): void {
  showJson(json);
  output.scrollTop = output.scrollHeight;
}

export function showStatus(verdict: string, detail: string): void {
  byId("status").replaceChildren(make("strong", "", verdict), ` ${detail}`);
}

function showJson(json: string, remedy = ""): void {
  const shown = showable(json);
  switchTo(output);
  output.replaceChildren(coloured(shown));
  if (shown.length === json.length) return;
  showText(
    note,
    `Showing the first ${figure(shown.length)} of ${figure(json.length)} characters.${remedy}`,
  );
}

function showError({ code, message, snippet, offset, line, column }: JsonError): void {
  switchTo(errorBox);
  output.replaceChildren();
  showText(byId("error-code"), code);
  showText(byId("error-message"), `${showable(message)}.`);
  showText(byId("error-snippet"), snippet);
  showText(byId("error-advice"), adviceFor(code, readChoices()));
  byId("error-place").hidden = offset === undefined;
  showStatus(
    "Refused.",
    line === undefined ? `${message}.` : `See line ${line}, column ${column}.`,
  );
}

function switchTo(body: HTMLElement): void {
  output.ariaBusy = errorBox.ariaBusy = "false";
  for (const part of [output, errorBox, note, cutOff]) part.hidden = part !== body;
}
