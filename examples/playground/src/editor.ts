/** The input. A text that is too long for the page is held here, and shown an excerpt at a time. */

import type { Repair } from "jsonmend";
import { byId, make, showText } from "./dom.ts";
import { faultAt, type Mark, marksWithin, paintMarks, type Span } from "./marks.ts";
import { boundary, EXCERPT_LENGTH, figure, LONGEST_WHOLE } from "./text.ts";

export interface EditorListeners {
  onEdit(): void;
  /** The caret or the pointer has reached a mark, or left it. */
  onVisit(mark: Mark | undefined): void;
}

export class Editor {
  readonly #frame = byId("editor");
  readonly #area = byId<HTMLTextAreaElement>("input");
  readonly #backdrop = byId("marks");
  readonly #note = byId("input-note");
  readonly #listeners: EditorListeners;
  #text = "";
  #shown: Span = { start: 0, end: 0 };
  #marksIn: (span: Span) => Mark[] = () => [];
  #elements = new Map<Mark, HTMLElement>();
  #current: Mark | undefined;

  constructor(listeners: EditorListeners) {
    this.#listeners = listeners;
    const area = this.#area;
    area.addEventListener("input", () => this.#take(area.value));
    area.addEventListener("paste", (event) => {
      this.#divertIfLong(event, event.clipboardData?.getData("text/plain"));
    });
    area.addEventListener("beforeinput", (event) => this.#divertIfLong(event, event.data));
    for (const type of ["keyup", "click"]) area.addEventListener(type, () => this.#visitCaret());
    area.addEventListener("mousemove", (event) => this.#visitPoint(event));
  }

  get text(): string {
    return this.#text;
  }

  replace(text: string): void {
    // A text area turns every line break into "\n", and offsets have to match what it shows.
    if (text.length <= LONGEST_WHOLE) this.#area.value = text = text.replace(/\r\n?/g, "\n");
    this.#take(text);
    this.#area.setSelectionRange(0, 0);
    this.#frame.scrollTop = 0;
  }

  focus(): void {
    this.#area.focus({ preventScroll: true });
  }

  markRepairs(repairs: readonly Repair[]): void {
    this.#marksIn = (span) => marksWithin(repairs, span);
    this.#paint();
  }

  markFault(offset: number): void {
    const mark = faultAt(this.#text, offset);
    this.#marksIn = ({ start, end }) => offset >= start && offset <= end ? [mark] : [];
    if (this.#area.readOnly) this.#showAround(offset);
    this.#paint();
    if (this.#area.readOnly) this.#scrollTo(this.#elements.get(mark));
  }

  /** Brings a repair into view, or else the fault, and puts the caret there. */
  reveal(offset: number, repair?: Repair): void {
    if (offset < this.#shown.start || offset > this.#shown.end) {
      this.#showAround(offset);
      this.#paint();
    }
    const caret = offset - this.#shown.start;
    this.#area.setSelectionRange(caret, caret);
    const mark = [...this.#elements.keys()].find((mark) => mark.repair === repair);
    this.#visit(mark);
    this.#scrollTo(mark && this.#elements.get(mark));
    this.#frame.parentElement!.scrollIntoView({ block: "nearest" });
  }

  /** Dims the text from an offset on. Without one, the marks return. */
  showArrived(offset?: number): void {
    this.#frame.classList.toggle("replaying", offset !== undefined);
    if (offset === undefined) return this.#paint();
    if (this.#shown.start > 0) this.#showAround(0);
    const text = this.#area.value;
    const pending = make("span", "pending", text.slice(offset));
    this.#backdrop.replaceChildren(text.slice(0, offset), pending);
    this.#elements.clear();
    this.#visit(undefined);
    this.#scrollTo(pending);
  }

  /** The browser would stall on laying out a long text, so that never reaches the text area. */
  #divertIfLong(event: Event, added: string | null | undefined): void {
    if (!added) return;
    const { value, selectionStart, selectionEnd, readOnly } = this.#area;
    const text = readOnly
      ? added
      : value.slice(0, selectionStart) + added + value.slice(selectionEnd);
    if (!readOnly && text.length <= LONGEST_WHOLE) return;
    event.preventDefault();
    this.replace(text);
  }

  #take(text: string): void {
    this.#text = text;
    this.#area.readOnly = text.length > LONGEST_WHOLE;
    if (this.#area.readOnly) this.#showAround(0);
    else {
      this.#shown = { start: 0, end: text.length };
      showText(this.#note);
    }
    this.markRepairs([]);
    this.#listeners.onEdit();
  }

  #showAround(offset: number): void {
    const text = this.#text;
    const start = boundary(text, Math.max(offset - EXCERPT_LENGTH / 2, 0));
    const end = boundary(text, Math.min(start + EXCERPT_LENGTH, text.length));
    this.#shown = { start, end };
    // The text area would drop a carriage return, and shift every mark after it.
    this.#area.value = text.slice(start, end).replaceAll("\r", " ");
    showText(
      this.#note,
      `Showing characters ${figure(start + 1)} to ${figure(end)} of ${figure(text.length)}. ` +
        "This is too long to edit here: paste over it, or clear it.",
    );
  }

  #paint(): void {
    const marks = this.#marksIn(this.#shown);
    this.#elements = paintMarks(this.#backdrop, this.#area.value, this.#shown.start, marks);
    this.#visit(undefined);
  }

  #scrollTo(element: HTMLElement | undefined): void {
    const box = element?.getClientRects()[0];
    if (box === undefined) return;
    const frame = this.#frame.getBoundingClientRect();
    if (box.top < frame.top || box.bottom > frame.bottom) {
      this.#frame.scrollTop += box.top - frame.top - frame.height / 2;
    }
  }

  #visitCaret(): void {
    const caret = this.#shown.start + this.#area.selectionStart;
    const near = [...this.#elements.keys()].filter(({ start, end }) =>
      start <= caret && caret <= end
    );
    this.#visit(near.find(({ start }) => start === caret) ?? near[0]);
  }

  #visitPoint({ clientX, clientY }: MouseEvent): void {
    const below = document.elementsFromPoint(clientX, clientY).find((e) => e.matches(".mark"));
    if (below === undefined) return;
    for (const [mark, element] of this.#elements) if (element === below) this.#visit(mark);
  }

  #visit(mark: Mark | undefined): void {
    if (mark === this.#current) return;
    if (this.#current) this.#elements.get(this.#current)?.classList.remove("current");
    if (mark) this.#elements.get(mark)?.classList.add("current");
    this.#current = mark;
    this.#listeners.onVisit(mark);
  }
}
