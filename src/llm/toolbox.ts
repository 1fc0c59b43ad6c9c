import { PARSE_CHECKS, type Settings, withSchema } from "../calls/settings.ts";
import { isStandardSchema, type StandardSchema } from "../calls/standard_schema.ts";
import { JsonError } from "../errors.ts";
import { aBoolean, type Checks, isRecord, satisfies } from "../option_checks.ts";
import type { Span } from "../repair/doubtful_strings.ts";
import type { LazyOutline } from "../repair/weigh/outline.ts";
import { Report } from "../result.ts";
import { decodeInput } from "../text/input.ts";
import { TextWindow } from "../text/window.ts";
import { Arguments, noteCutOff } from "./arguments.ts";
import type { Reply } from "./reply.ts";
import type { Tools } from "./text_calls/call_text.ts";
import { findTextCalls } from "./text_calls/find.ts";

export type ToolSettings = Settings & {
  readonly schemas?: Readonly<Record<string, StandardSchema>>;
  readonly inText?: boolean;
};

export const TOOL_CHECKS: Checks = {
  ...PARSE_CHECKS,
  schemas: satisfies(
    "an object of Standard Schemas",
    (schemas) => isRecord(schemas) && Object.values(schemas).every(isStandardSchema),
  ),
  inText: aBoolean,
};

interface Head {
  readonly id: string | undefined;
  readonly name: string;
  readonly span?: Span;
}

/** A call whose arguments have yet to be read, and then validated under its tool's settings. */
export interface FoundCall {
  readonly head: Head;
  readonly settings: Settings;
  read(report: Report): unknown;
}

/** The caller's tools, and the way from a reply to their calls. */
export class Toolbox implements Tools {
  readonly names: ReadonlySet<string>;
  readonly #common: ToolSettings;

  constructor(common: ToolSettings) {
    this.#common = common;
    this.names = new Set(Object.keys(common.schemas ?? {}));
  }

  settingsOf(name: string): Settings {
    const common = this.#common;
    return this.names.has(name) ? withSchema(common, common.schemas![name]) : common;
  }

  outlineOf(name: string): LazyOutline | undefined {
    return this.settingsOf(name).outline;
  }

  callsIn(reply: Reply): FoundCall[] {
    reply.checkAnswered();
    const { cutOffCause } = reply;
    const found = this.#find(reply);
    // The token limit cuts only the last call. A reply that is unfinished may lack any part.
    const cutsLast = reply.stop?.kind === "token limit" && found.length > 0;
    if (cutOffCause !== undefined && !cutsLast) noteCutOff(cutOffCause, this.#common, new Report());
    return found.map(([head, readWith], index) => {
      const settings = this.settingsOf(head.name);
      const read = (report: Report): unknown => {
        const isCut = cutOffCause !== undefined && (!cutsLast || index === found.length - 1);
        if (isCut) noteCutOff(cutOffCause, settings, report);
        const value = readWith(new Arguments(settings, report, head.span?.start));
        if (head.name !== "") return value;
        throw new JsonError(
          report.truncated ? "TRUNCATED" : "INVALID_INPUT",
          "The call has no name",
        );
      };
      return { head, settings, read };
    });
  }

  #find({ calls, text, isStreamed }: Reply): [Head, (reader: Arguments) => unknown][] {
    if (calls.length > 0 || !this.#common.inText) {
      // The arguments of a call with no name may be those that another lacks.
      const mayLackArguments = isStreamed && calls.some(({ name }) => name === "");
      for (const call of calls) call.isOpen ||= mayLackArguments && call.soFar === "";
      return calls.map((
        call,
      ) => [{ id: call.id, name: call.name }, (reader) => reader.ofCall(call)]);
    }
    // The text is one input, and so is held to `maxBytes`.
    decodeInput(text, this.#common);
    const window = TextWindow.of(text);
    return findTextCalls(text, this.#common, this).map(({ id, name, span, mended }) => [
      { id, name, span },
      (reader) => reader.ofMended(mended, window, name),
    ]);
  }
}
