import type { ParseOptions } from "../calls/options.ts";
import { valueSettings } from "../calls/parse.ts";
import { DEFAULTS, PARSE_CHECKS, resolve, type Settings } from "../calls/settings.ts";
import { aBoolean, aFunction, anAmount, type Checks, oneOf, satisfies } from "../option_checks.ts";
import { aSignal } from "../stream/options.ts";
import type { Input } from "../text/input.ts";

/**
 * How a request's body is read. It is strict unless `repair` says otherwise, and here `maxBytes`
 * is 1 MiB by default, counted after decompression.
 *
 * @example
 * ```ts
 * import type { BodyOptions } from "jsonmend/http";
 *
 * const options: BodyOptions = { maxBytes: 65_536, timeout: 10_000, duplicateKeys: "error" };
 * ```
 */
export interface BodyOptions<T = unknown, F = never> extends ParseOptions<T, F> {
  /** The milliseconds within which the whole body must arrive. */
  readonly timeout?: number;
  /** A pool from `jsonmend/pool`, which parses the bodies that are over its threshold. */
  readonly pool?: {
    parse(
      input: Input,
      options: ParseOptions & { readonly signal?: AbortSignal },
    ): Promise<unknown>;
  };
}

/**
 * How an error is told to a client.
 *
 * @example
 * ```ts
 * import type { ProblemOptions } from "jsonmend/http";
 *
 * const inDevelopment: ProblemOptions = { verbose: true };
 * ```
 */
export interface ProblemOptions {
  /** Sends the error's own message and snippet, which quote the body. */
  readonly verbose?: boolean;
}

/**
 * What the middleware for Hono, Express and Fastify lets through, and what it keeps.
 *
 * @example
 * ```ts
 * import type { AdapterOptions } from "jsonmend/hono";
 *
 * const forWebhooks: AdapterOptions = { raw: true };
 * const forWholeApp: AdapterOptions = { optional: true, otherTypes: "pass" };
 * ```
 */
export interface AdapterOptions {
  /** Keeps the body's bytes as `rawBody`, decompressed but otherwise as sent, to check a signature. */
  readonly raw?: boolean;
  /** Lets a request with no body pass, with the body `undefined`. */
  readonly optional?: boolean;
  /**
   * What becomes of a request whose Content-Type is missing or not JSON. `"refuse"`, the default,
   * answers 415. `"pass"` leaves its body unread for the next parser, and no schema sees it.
   */
  readonly otherTypes?: "refuse" | "pass";
}

export interface BodySettings
  extends Settings, Pick<BodyOptions, "timeout" | "pool">, ProblemOptions, AdapterOptions {
  readonly signal?: AbortSignal;
  /** The parse options among those given, for the pool. */
  readonly forPool: ParseOptions;
  /** These settings for a body that declares UTF-8, once there has been one. */
  forUtf8?: BodySettings;
}

const BODY_DEFAULTS: Settings = { ...DEFAULTS, maxBytes: 1024 * 1024 };
const BODY_CHECKS: Checks = {
  ...PARSE_CHECKS,
  timeout: anAmount,
  pool: satisfies("a pool", (pool) => typeof (pool as BodyOptions["pool"])?.parse === "function"),
};
export const REQUEST_CHECKS: Checks = { ...BODY_CHECKS, signal: aSignal };
export const ADAPTER_CHECKS: Checks = {
  ...BODY_CHECKS,
  verbose: aBoolean,
  onError: aFunction,
  raw: aBoolean,
  optional: aBoolean,
  otherTypes: oneOf("refuse", "pass"),
};

export function bodySettings(options: object | undefined, checks: Checks): BodySettings {
  const settings = valueSettings(resolve(options, BODY_DEFAULTS, checks));
  const given = Object.entries(options ?? {}).filter(([name]) => Object.hasOwn(PARSE_CHECKS, name));
  return { ...settings, forPool: { ...Object.fromEntries(given), maxBytes: settings.maxBytes } };
}
