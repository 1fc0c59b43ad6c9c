/** Vertex streams a call's arguments as scalars, each with its path. */

import { JsonError } from "../../errors.ts";
import { ANY_CHILD, parsePattern, type Step } from "../../path.ts";
import { Rereading } from "../rereading.ts";
import type { Reply } from "../reply.ts";
import type { ReplyCall } from "../reply_call.ts";

export interface PartialArgument {
  jsonPath?: string;
  stringValue?: string;
  numberValue?: number;
  boolValue?: boolean;
  nullValue?: unknown;
}

type Container = Record<string, unknown>;

function stepsOf(jsonPath: unknown): Step[] {
  try {
    return parsePattern(jsonPath as string);
  } catch {
    return [];
  }
}

export class PartialArguments {
  readonly call: ReplyCall;
  /** No object has a prototype, so that `__proto__` reaches the guard as a key. */
  readonly #root: Container = Object.create(null);
  readonly #rereading = new Rereading();
  #length = 0;

  constructor(call: ReplyCall) {
    this.call = call;
  }

  add(parts: readonly PartialArgument[], willContinue: boolean, reply: Reply): void {
    for (const part of parts) {
      const { jsonPath, stringValue } = part;
      this.#length += (typeof stringValue === "string" ? stringValue.length : 0) + 1 +
        (typeof jsonPath === "string" ? jsonPath.length : 0);
      if (this.#put(part)) continue;
      this.call.error = new JsonError("INVALID_INPUT", "A streamed argument has no valid path");
    }
    this.call.isOpen = willContinue;
    if (!willContinue || this.#rereading.isDue(this.#length)) this.passOn(reply);
  }

  passOn(reply: Reply): void {
    if (this.#length > 0) reply.update(this.call, { args: this.#root }, true);
  }

  /** Tells whether the path fits what has come so far. */
  #put({ jsonPath, stringValue, numberValue, boolValue, nullValue }: PartialArgument): boolean {
    const steps = stepsOf(jsonPath);
    let parent = this.#root;
    for (const [index, step] of steps.entries()) {
      if (step === ANY_CHILD || typeof parent !== "object" || parent === null) return false;
      if (Array.isArray(parent) && !(/^\d+$/.test(step) && Number(step) <= parent.length)) break;
      const next = steps[index + 1];
      if (next !== undefined) {
        const isIndex = next === "0" && !/\.0\b|['"]0['"]/.test(jsonPath!);
        parent = (parent[step] ??= isIndex ? [] : Object.create(null)) as Container;
        continue;
      }
      const before = typeof parent[step] === "string" ? parent[step] : "";
      const value = typeof stringValue === "string"
        ? before + stringValue
        : numberValue ?? boolValue;
      if (value !== undefined || nullValue !== undefined) parent[step] = value ?? null;
      return true;
    }
    return false;
  }
}
