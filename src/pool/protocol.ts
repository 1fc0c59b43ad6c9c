/** What the dispatcher and its workers say to each other. */

import { JsonError, type JsonErrorCode, type JsonErrorDetails } from "../errors.ts";
import type { PathPattern } from "../path.ts";
import type { Outline } from "../repair/weigh/outline.ts";
import type { StreamSettings } from "../stream/options.ts";
import { buffersOf, type Crossing } from "./crossing.ts";
import type { PackedValue } from "./packed_value.ts";

/** Settings without their functions. A schema goes by its name in the `schemas` module, or as its outline. */
export type PortableSettings = StreamSettings & {
  readonly schemaName?: string;
  readonly sentOutline?: Outline;
};

export type Operation = "parse" | "repair" | "format" | "select";

export interface DocumentTask {
  readonly kind: Operation;
  readonly input: Crossing;
  readonly path: PathPattern;
  readonly settings: PortableSettings;
  readonly reports: boolean;
}

/** Whole records, and the first character of the next, which tells where the last one ends. */
export interface BlockTask {
  readonly kind: "block";
  readonly text: string;
  readonly offset: number;
  readonly line: number;
  readonly decoder: { readonly sawInvalid: boolean; readonly encoding: string };
  readonly settings: PortableSettings;
  readonly reports: boolean;
  readonly resumes: boolean;
}

/** The first message, whose answer shows that the worker is ready. */
export interface Greeting {
  readonly kind: "hello";
  readonly schemas: string | undefined;
}

export type Task = Greeting | DocumentTask | BlockTask;

export interface DocumentReply {
  readonly outcome: { readonly value: PackedValue } | { readonly text: Crossing } | {
    readonly error: PortableError;
  };
  readonly repairs: PackedValue;
  readonly truncated: boolean;
}

export interface BlockReply {
  readonly values: PackedValue;
  /** The start and end of each value, if the caller has yet to validate it. */
  readonly spans: readonly number[];
  /** Each bad record, with the number of values before it. */
  readonly failures: readonly {
    readonly index: number;
    readonly error: PortableError;
    readonly rawText: string;
  }[];
  /** What a schema threw. It ends the stream, but only after the records before it. */
  readonly ending?: { readonly thrown: unknown };
  readonly repairs: PackedValue;
}

/** A reply, or whatever else was thrown in the worker. */
export type WorkerAnswer = { readonly reply: unknown } | { readonly thrown: unknown };

/** The buffers that go with an answer, to be handed over and not copied. */
export function buffersIn(answer: WorkerAnswer): ArrayBuffer[] {
  const { outcome, values, repairs }: Partial<DocumentReply & BlockReply> = Object(
    Object(answer).reply,
  );
  const { value, text }: { value?: PackedValue; text?: Crossing } = Object(outcome);
  return buffersOf(text, value?.json, values?.json, repairs?.json);
}

/** What a Web Worker says in place of an answer when it cannot go on. */
export interface LastWords {
  readonly fatal: string;
}

/** Structured clone would strip a `JsonError` of its class and its fields. */
export interface PortableError {
  readonly code: JsonErrorCode;
  readonly message: string;
  readonly details: JsonErrorDetails;
}

export function packError(error: JsonError): PortableError {
  const { code, message, offset, line, column, snippet, path, issues } = error;
  const fields = Object.entries({ offset, line, column, snippet, path, issues });
  return {
    code,
    message,
    details: Object.fromEntries(fields.filter(([, value]) => value !== undefined)),
  };
}

export function unpackError({ code, message, details }: PortableError): JsonError {
  return new JsonError(code, message, details);
}
