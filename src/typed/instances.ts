/** Errors and instances of registered classes, as plain objects of their fields. */

import { setOwn } from "../guard/builder.ts";
import { Refusal } from "./refusal.ts";
import type { RegisteredClass } from "./registry.ts";

type Fields = Record<string, unknown>;

/** The stack and any other property stay behind: they are often not for the reader's eyes. */
export function fieldsOfError(error: Error): Fields {
  const fields: Fields = { name: String(error.name), message: String(error.message) };
  if ("cause" in error) fields.cause = error.cause;
  return fields;
}

/** What the `Error` constructor sets, and hides from `Object.keys`. */
const ERROR_FIELDS = ["message", "cause"];

export function fieldsOfInstance(instance: object, type: RegisteredClass): Fields {
  const isError = instance instanceof Error;
  const keys = type.fields?.filter((key) => key in instance) ?? [
    ...isError ? ERROR_FIELDS.filter((key) => Object.hasOwn(instance, key)) : [],
    ...Object.keys(instance),
  ];
  const fields: Fields = {};
  for (const key of keys) setOwn(fields, key, (instance as Fields)[key]);
  return fields;
}

const STANDARD_ERRORS: ReadonlyMap<unknown, ErrorConstructor> = new Map(
  [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError]
    .map((constructor) => [constructor.name, constructor]),
);

export function emptyError({ name }: Fields): Error {
  return new (STANDARD_ERRORS.get(name) ?? Error)();
}

export function emptyInstance({ prototype }: RegisteredClass): object {
  const isError = prototype instanceof Error || prototype === Error.prototype;
  return isError ? Object.setPrototypeOf(new Error(), prototype) : Object.create(prototype);
}

export function fillError(error: Error, fields: Fields): void {
  const { name, message, stack } = fields;
  if (typeof name !== "string" || typeof message !== "string") {
    throw new Refusal("Expected an Error with a name and a message as strings");
  }
  // The reader's own stack would point at the wrong program.
  define(error, "stack", typeof stack === "string" ? stack : `${name}: ${message}`, false);
  if (name !== error.name) define(error, "name", name, false);
  for (const key of Object.keys(fields)) {
    if (key === "name" || key === "stack") continue;
    define(error, key, fields[key], !ERROR_FIELDS.includes(key));
  }
}

export function fillInstance(instance: object, fields: Fields, type: RegisteredClass): void {
  const isError = instance instanceof Error;
  for (const key of type.fields ?? Object.keys(fields)) {
    if (!Object.hasOwn(fields, key)) continue;
    define(instance, key, fields[key], !(isError && ERROR_FIELDS.includes(key)));
  }
}

/** Unlike an assignment, this runs no setter: neither the class's nor that of `__proto__`. */
function define(target: object, key: string, value: unknown, enumerable: boolean): void {
  Object.defineProperty(target, key, { value, enumerable, writable: true, configurable: true });
}
