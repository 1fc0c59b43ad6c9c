import { DEFAULTS as PARSE_DEFAULTS } from "../calls/settings.ts";
import { toJsonSchema } from "@valibot/to-json-schema";
import type { GenericSchema } from "valibot";
import {
  aBoolean,
  aString,
  type Checks,
  orOptions,
  satisfies,
  withOptions,
} from "../option_checks.ts";
import {
  isStandardSchema,
  type StandardResult,
  type StandardSchema,
} from "../calls/standard_schema.ts";
import { isThenable } from "../thenable.ts";
import { CoercionBudget } from "./budget.ts";
import { Coercer, DATE_KEYWORD } from "./coercer.ts";
import { CompiledSchema } from "./compiled.ts";
import { DateFormat } from "./date_format.ts";
import { issuesOfTies, repairsOf } from "./coercion_report.ts";
import { blameDepth } from "./overflow.ts";
import { VENDOR } from "../calls/own_schema.ts";
import { answerReader } from "./answers.ts";
import type { CoercedValue } from "./candidates.ts";
import { outlineOfDefinition } from "../calls/outlines.ts";
import type { Definition } from "./references.ts";
import { standardSchema } from "./standard.ts";

/**
 * The coercions that drop or invent data. Each is off unless you ask, and is reported as a guess.
 *
 * @example
 * ```ts
 * import { coerce, type CoerceOptions, shape } from "jsonmend/schema";
 *
 * const options: CoerceOptions = { dropInvalidItems: true };
 * coerce(shape(["number"]), options);
 * ```
 */
export interface CoerceOptions {
  /** Drops the keys that the schema does not name. */
  readonly dropUnknownKeys?: boolean;
  /** Drops the items of a list that cannot be made to fit. */
  readonly dropInvalidItems?: boolean;
  /** Gives an absent required key `null` if it may be that, or else `""`, 0, `false`, `[]` or `{}`. */
  readonly fillRequired?: boolean;
  /** Takes what a person would accept from a model: a needless wrapper or `null`, `"1,200.5"`, `Answer: **no**`. */
  readonly lenient?: boolean;
  /** Reads text such as `31/01/2024` where a date is wanted. The fields are `YYYY MM DD HH mm ss`. */
  readonly dates?: { readonly format: string; readonly zone: string };
}

const CHECKS: Checks = {
  dropUnknownKeys: aBoolean,
  dropInvalidItems: aBoolean,
  fillRequired: aBoolean,
  lenient: aBoolean,
  dates: orOptions(satisfies("left out", () => false), "dates", { format: aString, zone: aString }),
};
const DEFAULTS = {
  dropUnknownKeys: false,
  dropInvalidItems: false,
  fillRequired: false,
  lenient: false,
};

/**
 * Wraps a schema so that a value is coerced to it first: `"12"` to 12, `"yes"` to `true`, and whatever
 * else loses nothing. Each change appears in `repairs`, with a `path`.
 *
 * @example
 * ```ts
 * import { parse } from "jsonmend";
 * import { coerce, shape } from "jsonmend/schema";
 *
 * const schema = coerce(shape({ age: "number", tags: ["string"] }));
 * parse('{"Age": "12", "tags": "new"}', { schema }); // { age: 12, tags: ["new"] }
 * ```
 */
export function coerce<T>(schema: StandardSchema<T>, options?: CoerceOptions): StandardSchema<T> {
  const { dates, ...switches } = withOptions<typeof DEFAULTS & CoerceOptions>(
    DEFAULTS,
    options,
    CHECKS,
  );
  const compiled = compile(schema);
  const standard = schema["~standard"];
  const settings = {
    ...switches,
    dates: dates && new DateFormat(dates.format ?? "", dates.zone ?? ""),
    leavesDefaults: standard.vendor !== VENDOR,
  };
  const tryOn = (value: unknown): CoercedValue =>
    new Coercer(
      compiled,
      { ...settings, guards: PARSE_DEFAULTS },
      new CoercionBudget(value, compiled.nodeCount),
    ).coerce(value);
  const answerIn = switches.lenient
    ? answerReader(outlineOfDefinition(compiled.root), tryOn)
    : undefined;
  return standardSchema(
    (input, context) => {
      const guards = context?.libraryOptions?.guards ?? PARSE_DEFAULTS;
      const budget = new CoercionBudget(input, compiled.nodeCount);
      const coerced = new Coercer(compiled, { ...settings, guards }, budget).coerce(input);
      const changes = coerced.changes.list(budget);
      const ties = issuesOfTies(changes);
      if (ties.length > 0) return { issues: ties };
      const withReport = (result: StandardResult<T>): StandardResult<T> => {
        const output = result.issues === undefined ? result.value : undefined;
        const coercions = repairsOf(changes, output, budget);
        return Object.assign(
          result.issues === undefined ? { value: result.value } : { issues: result.issues },
          { coercions, truncated: changes.some(({ change }) => change.isCutOff) },
        ) as StandardResult<T>;
      };
      const rethrow = (error: unknown): never => {
        throw blameDepth(error, coerced.value);
      };
      try {
        const result = standard.validate(coerced.value);
        return isThenable(result)
          ? Promise.resolve(result).then(withReport, rethrow)
          : withReport(result);
      } catch (error) {
        return rethrow(error);
      }
    },
    compiled.root as Definition,
    answerIn,
  );
}

const compiledSchemas = new WeakMap<StandardSchema, CompiledSchema>();

function compile(schema: StandardSchema): CompiledSchema {
  if (!isStandardSchema(schema)) throw new TypeError("The schema must be a Standard Schema");
  if (!compiledSchemas.has(schema)) {
    compiledSchemas.set(schema, new CompiledSchema(definitionOf(schema)));
  }
  return compiledSchemas.get(schema)!;
}

/** zod's and arktype's words for: leave out what JSON Schema cannot say, but mark dates. */
const LIBRARY_OPTIONS = {
  unrepresentable: "any",
  override(
    { zodSchema, jsonSchema }: {
      zodSchema: { _zod: { def: { type: string } } };
      jsonSchema: Record<string, unknown>;
    },
  ): void {
    if (zodSchema._zod.def.type === "date") jsonSchema[DATE_KEYWORD] = true;
  },
  fallback: {
    date: () => ({ [DATE_KEYWORD]: true }),
    default: ({ base }: { base: unknown }) => base,
  },
};

function definitionOf(schema: StandardSchema): Definition {
  const { vendor, jsonSchema } = schema["~standard"] as {
    vendor: string;
    jsonSchema?: { input(options: object): Definition };
  };
  if (vendor === "valibot" && "kind" in schema) {
    return toJsonSchema(schema as GenericSchema, {
      target: "draft-2020-12",
      typeMode: "input",
      errorMode: "ignore",
      overrideSchema: ({ valibotSchema }) =>
        valibotSchema.type === "date" ? { [DATE_KEYWORD]: true } as object : undefined,
    }) as Definition;
  }
  if (jsonSchema !== undefined) {
    const options = { target: "draft-2020-12", libraryOptions: LIBRARY_OPTIONS };
    return jsonSchema.input(vendor === VENDOR ? {} : options);
  }
  throw new TypeError(
    "coerce needs a valibot schema, a shape, a jsonSchema or a Standard JSON Schema",
  );
}
