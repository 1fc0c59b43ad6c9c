import assert from "node:assert/strict";
import {
  diagnose,
  JsonError,
  type Path,
  type Repair,
  type RepairOptions,
  type Result,
} from "jsonmend";
import type { Case } from "./fixtures.ts";

export function valueOf<T>(result: Result<T>): T {
  if (!result.ok) throw result.error;
  return result.value;
}

export function errorOf(result: Result<unknown>): JsonError {
  assert.ok(!result.ok, "Expected a refusal");
  assert.ok(result.error instanceof JsonError);
  return result.error;
}

/** Asserts that `result` is a refusal whose error has these fields, among others. */
export function assertRefused(result: Result<unknown>, fields: Partial<JsonError>): void {
  const error = errorOf(result);
  const names = Object.keys(fields) as (keyof JsonError)[];
  assert.deepEqual(Object.fromEntries(names.map((name) => [name, error[name]])), fields);
}

export function hasGuess({ repairs }: Result<unknown>): boolean {
  return repairs.some((repair) => repair.guess);
}

/** Applies a report to its input, and asserts that the report is in order and true to the input. */
export function replay(input: string, repairs: readonly Repair[]): string {
  let output = "";
  let position = 0;
  for (const { offset, removed, inserted } of repairs) {
    assert.ok(offset >= position && offset <= input.length, `Misplaced repair at ${offset}`);
    assert.equal(input.slice(offset, offset + removed.length), removed);
    output += input.slice(position, offset) + inserted;
    position = offset + removed.length;
  }
  return output + input.slice(position);
}

/** The repaired text, after asserting that the report leads to it. */
export function repairAndReplay(input: string, options?: RepairOptions): string {
  const result = diagnose(input, options);
  const text = valueOf(result);
  assert.equal(replay(input, result.repairs), text);
  return text;
}

/** Where a schema objects, after asserting that it does, and that it says why each time. */
export function pathsOfIssues(result: Result<unknown>): Path[] {
  const { code, issues = [] } = errorOf(result);
  assert.equal(code, "SCHEMA_MISMATCH");
  for (const issue of issues) {
    assert.deepEqual(Object.keys(issue), ["path", "message"]);
    assert.match(issue.message, /\w/);
  }
  return issues.map(({ path }) => path);
}

/** Whether a result is one of the others that a case accepts. */
export function isTolerated(result: Result<unknown>, or: Case["or"]): boolean {
  return or !== undefined && (!result.ok || (or === "guess" && hasGuess(result)));
}
