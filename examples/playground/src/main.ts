/** Joins the parts of the page. */

import { byId } from "./dom.ts";
import { Editor } from "./editor.ts";
import { certaintyOf, changeOf, wordsFor } from "./explain.ts";
import type { Mark } from "./marks.ts";
import { mend, type Outcome } from "./mend.ts";
import { onChoice, readChoices, repairOptions, setChoices } from "./options.ts";
import { RepairList } from "./repair_list.ts";
import { Replay } from "./replay.ts";
import { showBusy, showEmpty, showOutcome, showPartial, showStatus } from "./result.ts";
import { SAMPLES } from "./samples.ts";
import { offer } from "./save.ts";
import { onSchemaEdit, readSchema, setSchema, showDifference } from "./schema.ts";
import { figure, LONGEST_WHOLE, showable } from "./text.ts";

const samples = byId<HTMLSelectElement>("samples");
const replayButton = byId<HTMLButtonElement>("replay");
let outcome: Outcome | undefined;
let work = new AbortController();

const editor = new Editor({
  onEdit(): void {
    samples.value = "";
    update();
  },
  onVisit: explain,
});
const list = new RepairList((repair) => {
  replay.stop();
  editor.reveal(repair.offset, repair);
});
const replay = new Replay({
  onFrame(arrived, json): void {
    editor.showArrived(arrived);
    showPartial(json);
  },
  onStop(): void {
    editor.showArrived();
    if (outcome !== undefined) showOutcome(outcome);
  },
});

async function update(): Promise<void> {
  work.abort();
  const { signal } = work = new AbortController();
  const { text } = editor;
  const choices = readChoices();
  const schema = readSchema();
  outcome = undefined;
  replay.stop();
  replayButton.disabled = true;
  offer();
  list.show();
  showDifference();
  editor.markRepairs([]);
  if (text === "") return showEmpty();
  if (text.length > LONGEST_WHOLE) showBusy(text.length);

  const fresh = await mend(text, choices, signal, schema);
  const unguided = schema && await mend(text, choices, signal);
  if (signal.aborted) return;
  showDifference(fresh, unguided);
  outcome = fresh;
  replayButton.disabled = false;
  showOutcome(outcome);
  if (outcome.ok) {
    editor.markRepairs(outcome.repairs);
    list.show(text, outcome.repairs, outcome.guesses);
    offer(outcome.json);
  } else if (outcome.error.offset !== undefined) editor.markFault(outcome.error.offset);
}

function explain(mark: Mark | undefined): void {
  const line = byId("explanation");
  const repair = mark?.repair;
  list.highlight(repair);
  if (repair !== undefined) {
    line.replaceChildren(certaintyOf(repair), "\u2002", wordsFor(repair), " ", changeOf(repair));
  } else if (mark !== undefined) line.textContent = "Reading stopped here. The result says why.";
  else line.textContent = "Point at a highlight, or move the caret to it, to see why it is there.";
}

function toggleReplay(): void {
  if (replay.isOpen) return replay.stop();
  const text = showable(editor.text);
  const part = text.length < editor.text.length
    ? `the first ${figure(text.length)} characters arrive`
    : "the text arrives";
  showStatus("Replay.", `This is the partial value as ${part}.`);
  replay.start(text, repairOptions(readChoices()));
}

function loadSample(index: number): void {
  const { text, choices, schema } = SAMPLES[index];
  setSchema(schema);
  setChoices(choices);
  editor.replace(text());
  samples.value = String(index);
}

samples.append(...SAMPLES.map(({ name }, index) => new Option(name, String(index))));
samples.addEventListener("change", () => loadSample(Number(samples.value)));
replayButton.addEventListener("click", toggleReplay);
onChoice(update);
onSchemaEdit(update);
byId("clear").addEventListener("click", () => {
  editor.replace("");
  editor.focus();
});
byId("error-place").addEventListener("click", () => {
  if (outcome?.ok !== false || outcome.error.offset === undefined) return;
  editor.focus();
  editor.reveal(outcome.error.offset);
});
document.addEventListener("keydown", ({ key }) => {
  if (key === "Escape") replay.stop();
});

explain(undefined);
loadSample(0);
