/** The one request reader, behind every server's own kind of request. */

import { JsonError } from "../errors.ts";
import { finishValueAsync, readInput, readValue } from "../parse/document.ts";
import { fallBack } from "../parse/parse.ts";
import { after } from "../turns.ts";
import { formOf } from "./headers.ts";
import type { Message } from "./message.ts";
import type { BodySettings } from "./options.ts";
import { receive } from "./receive.ts";

/** The value of a body. An empty one is `undefined` if it `isOptional`, and otherwise an error. */
export async function readBody(
  message: Message,
  settings: BodySettings,
  isOptional: boolean = false,
): Promise<unknown> {
  const { pool, signal, timeout = Infinity } = settings;
  const form = formOf(message);
  const timer = after(timeout, () => message.fail(tooSlow(timeout)));
  let bytes: Uint8Array;
  try {
    bytes = await receive(message, form, settings.maxBytes);
  } catch (error) {
    message.fail(error);
    throw error;
  } finally {
    clearTimeout(timer);
  }
  if (isOptional && bytes.length === 0) return undefined;
  const encoding = form.encoding ?? settings.encoding;
  if (pool !== undefined) return pool.parse(bytes, { ...settings.forPool, encoding, signal });
  try {
    const value = finishValueAsync(
      readInput(readValue, bytes, withEncoding(settings, encoding)),
      settings,
    );
    return value instanceof Promise ? await value : value;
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
export function mayLackBody(method: string | undefined, { schema }: BodySettings): boolean {
  return method === "OPTIONS" || (method === "DELETE" && schema === undefined);
}
