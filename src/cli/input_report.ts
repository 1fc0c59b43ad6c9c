/** What happened to one input, as it is told on standard error. */

import { JsonError, type JsonErrorDetails } from "../errors.ts";
import { formatPath } from "../path.ts";
import type { Repair } from "../repair/report.ts";
import { EXCERPT_LENGTH, printable } from "../text/display.ts";
import { Fault } from "../text/fault.ts";
import { TextWindow } from "../text/window.ts";
import { isTerminal } from "./channels.ts";
import { commentIn, holdsComment } from "./comments/jsonc.ts";
import type { Flags } from "./flags.ts";
import { forTerminal, painterFor, warn } from "./terminal.ts";

const LISTED_GUESSES = 10;
const LISTED_ISSUES = 20;
/** A JSON report lists this many repairs, and counts all. */
const LISTED_IN_JSON = 1000;

type Placed = Repair & { readonly line?: number; readonly column?: number };

/** The library's messages name options, where a user of the command needs flags. */
function inFlags(message: string): string {
  return message
    .replace('the "encoding" option', "--encoding")
    .replace(
      /\bmax(Bytes|Depth|StringLength|NumberLength|Items|Keys)\b/,
      (name) => `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`,
    );
}

export class InputReport {
  readonly name: string;
  /** The input is read through this, which lets an offset be turned into a line. */
  readonly window: TextWindow = new TextWindow();
  truncated = false;
  errorCount = 0;
  bytesRead = 0;
  bytesWritten = 0;
  hasOutput = false;
  commentsRemoved = 0;
  /** Whether comments went along with other text, from where they cannot be put back. */
  losesComments = false;
  /** Whether the text between the pieces of `extract --all` holds anything. */
  dropsText = false;
  readonly #flags: Flags;
  readonly #paint = painterFor(isTerminal("stderr"));
  readonly #counts = new Map<string, number>();
  readonly #listed: Placed[] = [];
  readonly #errors: object[] = [];
  readonly #notes = new Set<string>();
  #guesses = 0;

  constructor(name: string, flags: Flags) {
    this.name = name;
    this.#flags = flags;
    this.window.showsAhead = true;
  }

  get #isJson(): boolean {
    return this.#flags.report === "json";
  }

  addRepair(repair: Repair): void {
    const { kind, guess, offset } = repair;
    this.#counts.set(kind, (this.#counts.get(kind) ?? 0) + 1);
    this.truncated ||= kind === "truncation";
    if (repair.inserted === "" && commentIn(repair) !== undefined) this.commentsRemoved++;
    this.losesComments ||= holdsComment(repair);
    if (guess) this.#guesses++;
    const isListed = this.#isJson
      ? this.#listed.length < LISTED_IN_JSON
      : guess && this.#listed.length < LISTED_GUESSES;
    if (isListed) {
      this.#listed.push(
        offset === undefined ? repair : { ...repair, ...this.window.placeOf(offset) },
      );
    }
  }

  /** Tells of an error at once, unless the report is JSON. */
  addError(error: Error, advice: string = ""): void {
    const { code } = error as JsonError;
    const { offset, line, column, path, issues, snippet }: JsonErrorDetails =
      error instanceof JsonError ? error : {};
    const message = error instanceof JsonError
      ? inFlags(Fault.behind(error)?.cause ?? error.message) + advice
      : error.message;
    this.truncated ||= code === "TRUNCATED";
    if (this.errorCount++ < LISTED_IN_JSON) {
      this.#errors.push({ code, message, offset, line, column, path, issues });
    }
    if (this.#isJson) return;
    const label = `${this.#place(line, column)}: ${this.#paint("red", "error")}`;
    if (issues === undefined) {
      warn(`${label}: ${printable(message)}${path?.length ? ` in ${formatPath(path)}` : ""}`);
    }
    for (const issue of issues?.slice(0, LISTED_ISSUES) ?? []) {
      warn(`${label}: ${formatPath(issue.path)}: ${printable(issue.message)}`);
    }
    if (issues !== undefined && issues.length > LISTED_ISSUES) {
      warn(`${label}: and ${issues.length - LISTED_ISSUES} more`);
    }
    if (snippet !== undefined) warn(snippet.replace(/^/gm, "  "));
  }

  /** For something that is no fault of the input's. It is told once, at the end. */
  addNote(note: string): void {
    this.#notes.add(note);
  }

  /** Says that errors have kept a file from being written. That is no mere note, so `--quiet` tells it too. */
  addUnwritten(file: string): void {
    const errors = this.errorCount === 1 ? "the error" : `${this.errorCount} errors`;
    const message = `nothing was written to ${file}, because of ${errors}`;
    if (this.#isJson) this.addNote(message);
    else warn(printable(`${this.name}: ${message}`));
  }

  /** `isValidNews`: success is all that there is to say, so it is said. */
  finish(isValidNews: boolean): void {
    if (this.#isJson) return this.#tellJson();
    const name = printable(this.name);
    if (this.#flags.stats && this.errorCount === 0) warn(`${name}: ${this.#savings()}`);
    if (this.#flags.quiet) return;
    const total = [...this.#counts.values()].reduce((sum, count) => sum + count, 0);
    const kinds = [...this.#counts].map(([kind, count]) =>
      count === 1 ? kind : `${kind} ×${count}`
    );
    if (total > 0) {
      warn(`${name}: ${total} ${total === 1 ? "repair" : "repairs"}: ${kinds.join(", ")}`);
    } else if (isValidNews && this.errorCount === 0 && !this.truncated) {
      warn(`${name}: ${this.#paint("green", "valid")}`);
    }
    for (const { kind, removed, inserted, line, column } of this.#listed) {
      warn(
        `${this.#place(line, column)}: ${this.#paint("yellow", "guess")}: ${kind}: ${
          changeOf(removed, inserted)
        }`,
      );
    }
    if (this.#guesses > LISTED_GUESSES) {
      warn(`${name}: and ${this.#guesses - LISTED_GUESSES} more guesses`);
    }
    if (this.truncated && (total > 0 || this.errorCount === 0)) {
      warn(
        `${name}: ${
          this.#paint("yellow", "truncated")
        }: the input is cut off, so data may be missing`,
      );
    }
    for (const note of this.#notes) {
      warn(`${name}: ${this.#paint("cyan", "note")}: ${printable(note)}`);
    }
  }

  #place(line: number | undefined, column: number | undefined): string {
    return printable(this.name) + (line === undefined ? "" : `:${line}:${column}`);
  }

  #savings(): string {
    const { bytesRead, bytesWritten } = this;
    const saved = bytesRead - bytesWritten;
    return `${bytesRead} → ${bytesWritten} bytes, ${saved} saved (${
      (100 * saved / bytesRead).toFixed(1)
    }%)`;
  }

  #tellJson(): void {
    const { truncated, bytesRead, bytesWritten } = this;
    if (this.#flags.quiet && this.errorCount === 0) return;
    warn(forTerminal(JSON.stringify({
      file: this.name,
      ok: this.errorCount === 0,
      truncated,
      guesses: this.#guesses,
      counts: Object.fromEntries(this.#counts),
      repairs: this.#listed,
      errors: this.#errors,
      notes: [...this.#notes],
      bytesRead,
      bytesWritten,
    })));
  }
}

function changeOf(removed: string, inserted: string): string {
  const shown = (text: string): string =>
    `\`${printable(text.slice(0, EXCERPT_LENGTH))}${text.length > EXCERPT_LENGTH ? "…" : ""}\``;
  if (removed === inserted) return `kept ${shown(removed)}`;
  if (removed === "") return `added ${shown(inserted)}`;
  return inserted === "" ? `removed ${shown(removed)}` : `${shown(removed)} → ${shown(inserted)}`;
}
