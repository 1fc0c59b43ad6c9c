/** The one request reader, behind every server's own kind of request. */

import { readInput, readValue } from "../calls/document.ts";
import { fallBack, finishValueAsync } from "../calls/finish.ts";
import { JsonError } from "../errors.ts";
import { isThenable } from "../thenable.ts";
import { after } from "../turns.ts";
import { encodingOf, type Form, formOf, JSON_TYPE } from "./headers.ts";
import type { Message } from "./message.ts";
import type { BodySettings } from "./options.ts";
import { receive } from "./receive.ts";

/** What an adapter decides for one request. */
export interface Reading {
  /** In place of the one that the headers give. */
  readonly form?: Form;
  /** An empty body is `undefined`, and not an error. */
  readonly isOptional?: boolean;
  /** Takes the decompressed bytes before they are parsed. */
  readonly onBytes?: (bytes: Uint8Array) => void;
}

/** The value of a body. */
export function readBody(
  message: Message,
  settings: BodySettings,
  { form = formOf(message), isOptional, onBytes }: Reading = {},
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const { maxBytes, timeout = Infinity } = settings;
    const timer = after(timeout, () => message.fail(tooSlow(timeout)));
    receive(message, form, maxBytes, {
      resolve(bytes): void {
        clearTimeout(timer);
        try {
          onBytes?.(bytes);
          resolve(isOptional && bytes.length === 0 ? undefined : valueOf(bytes, form, settings));
        } catch (error) {
          reject(error);
        }
      },
      reject(error): void {
        clearTimeout(timer);
        message.fail(error);
        reject(error);
      },
    });
  });
}

/** The result is a promise only with a pool or an asynchronous schema. */
function valueOf(bytes: Uint8Array, form: Form, settings: BodySettings): unknown {
  const { pool, signal } = settings;
  const encoding = encodingOf(form, bytes) ?? settings.encoding;
  if (pool !== undefined) return pool.parse(bytes, { ...settings.forPool, encoding, signal });
  try {
    const value = finishValueAsync(
      readInput(readValue, bytes, withEncoding(settings, encoding)),
      settings,
    );
    return isThenable(value) ? value.then(undefined, (error) => fallBack(error, settings)) : value;
  } catch (error) {
    return fallBack(error, settings);
  }
}

function tooSlow(timeout: number): JsonError {
  return new JsonError("TIMEOUT", `The body took longer than timeout (${timeout} ms)`);
}

/** Copying the settings is slow, so the copy for the one usual charset is kept. */
function withEncoding(settings: BodySettings, encoding: string | undefined): BodySettings {
  if (encoding === settings.encoding) return settings;
  return encoding === "utf-8"
    ? settings.forUtf8 ??= { ...settings, encoding }
    : { ...settings, encoding };
}

/** Middleware that serves a whole app must let through the requests that never have a body. */
export function takesNoBody(method: string | undefined): boolean {
  return method === "GET" || method === "HEAD";
}

/** It must also let through those that seldom have one, unless a schema promises it to the handler. */
export function mayLackBody(
  method: string | undefined,
  { schema, optional }: BodySettings,
): boolean {
  return optional || method === "OPTIONS" || (method === "DELETE" && schema === undefined);
}

/** Whether a request is left for another parser. */
export function isPassedOn(type: string | undefined, { otherTypes }: BodySettings): boolean {
  return otherTypes === "pass" && !JSON_TYPE.test(type ?? "");
}
