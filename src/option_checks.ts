/** Checks the options that callers pass. A wrong one is a `TypeError`, never a `JsonError`. */

/** Says what an option must be if `value` is not that, and nothing otherwise. */
export type Check = (value: unknown) => string | undefined;
export type Checks = Readonly<Record<string, Check>>;

export function satisfies(expected: string, test: (value: unknown) => boolean): Check {
  return (value) => test(value) ? undefined : expected;
}

export function oneOf(...choices: readonly unknown[]): Check {
  const expected = choices.map((choice) => JSON.stringify(choice)).join(" or ");
  return satisfies(expected, (value) => choices.includes(value));
}

export function listOf(check: Check): Check {
  return (value) => {
    if (!Array.isArray(value)) return "an array";
    const expected = value.map(check).find((fault) => fault !== undefined);
    return expected && `an array in which each is ${expected}`;
  };
}

export const anything: Check = () => undefined;
export const aBoolean: Check = oneOf(true, false);
export const aString: Check = satisfies("a string", (value) => typeof value === "string");
export const aFunction: Check = satisfies("a function", (value) => typeof value === "function");
export const anAmount: Check = /* @__PURE__ */ satisfies(
  "a number that is not negative",
  (value) => typeof value === "number" && value >= 0,
);
export const aCount: Check = satisfies(
  "a whole number that is not negative, or Infinity",
  (value) => value === Infinity || (Number.isInteger(value) && (value as number) >= 0),
);

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** `defaults`, overlaid with the options that are set, each of which must pass its check. */
export function withOptions<T extends object>(
  defaults: T,
  options: unknown,
  checks: Checks,
  prefix: string = "",
): T {
  if (options === undefined) return defaults;
  if (!isRecord(options)) throw new TypeError("Options must be an object");
  const settings: Record<string, unknown> = { ...defaults as object };
  for (const name of Object.keys(options)) {
    const value = options[name];
    if (!Object.hasOwn(checks, name)) throw new TypeError(`Unknown option "${prefix}${name}"`);
    if (value === undefined) continue;
    const expected = checks[name](value);
    if (expected !== undefined) {
      throw new TypeError(`Option "${prefix}${name}" must be ${expected}`);
    }
    settings[name] = Array.isArray(value) ? [...value] : value;
  }
  return settings as T;
}

/** Accepts what `simple` accepts, or an object of further options. */
export function orOptions(simple: Check, name: string, checks: Checks): Check {
  return (value) => {
    if (!isRecord(value)) return simple(value)?.concat(" or an object");
    withOptions({}, value, checks, `${name}.`);
  };
}
