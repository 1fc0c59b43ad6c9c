import {
  aBoolean,
  type Check,
  type Checks,
  oneOf,
  satisfies,
  withOptions,
} from "../option_checks.ts";

/**
 * How JSON text is laid out.
 *
 * @example
 * ```ts
 * import { format, type LayoutOptions } from "jsonmend";
 *
 * const layout: LayoutOptions = { indent: "\t", sortKeys: true };
 * format('{"b":1,"a":2}', layout);
 * ```
 */
export interface LayoutOptions {
  /** A number of spaces, or the spaces or tabs themselves. As in `JSON.stringify`, at most ten. */
  readonly indent?: number | string;
  /** Sorts the keys of each object by their UTF-16 units. */
  readonly sortKeys?: boolean;
  /** Escapes every character outside ASCII. */
  readonly ascii?: boolean;
  /** Escapes `<`, `>`, `&` and the two Unicode line ends, so that the text can stand in a `<script>`. */
  readonly htmlSafe?: boolean;
}

/**
 * The options of {@linkcode stringify}. The first choice of each is its default.
 *
 * @example
 * ```ts
 * import { stringify, type StringifyOptions } from "jsonmend";
 *
 * const exact: StringifyOptions = { circular: "error", nonFinite: "error", unsupported: "error" };
 * stringify({ a: 1 }, exact);
 * ```
 */
export interface StringifyOptions extends LayoutOptions {
  /** As in `JSON.stringify`: a function, or the keys to keep. */
  readonly replacer?:
    | { replace(this: unknown, key: string, value: unknown): unknown }["replace"]
    | readonly (string | number)[];
  /** For an object that holds itself. `"marker"` writes `"[Circular]"`. */
  readonly circular?: "marker" | "null" | "omit" | "error";
  /** For `NaN` and the infinities. */
  readonly nonFinite?: "null" | "string" | "error";
  /** For `undefined`, functions and symbols. In an array, `"omit"` writes `null`. */
  readonly unsupported?: "omit" | "null" | "error";
  /** `"number"` writes all the digits. */
  readonly bigint?: "number" | "string" | "error";
  /** `"timestamp"` writes milliseconds since 1970. */
  readonly dates?: "iso" | "timestamp";
}

export type WriteSettings =
  & Required<Omit<StringifyOptions, "replacer">>
  & Pick<StringifyOptions, "replacer">;

export const WRITE_DEFAULTS: WriteSettings = {
  indent: "",
  sortKeys: false,
  ascii: false,
  htmlSafe: false,
  replacer: undefined,
  circular: "marker",
  nonFinite: "null",
  unsupported: "omit",
  bigint: "number",
  dates: "iso",
};

const anIndent: Check = satisfies(
  "a whole number, or spaces or tabs",
  (indent) =>
    typeof indent === "string"
      ? /^[ \t]*$/.test(indent)
      : Number.isInteger(indent) && (indent as number) >= 0,
);

export const LAYOUT_CHECKS: Checks = {
  indent: anIndent,
  sortKeys: aBoolean,
  ascii: aBoolean,
  htmlSafe: aBoolean,
};

export const WRITE_CHECKS: Checks = {
  ...LAYOUT_CHECKS,
  replacer: satisfies(
    "a function or an array",
    (replacer) => typeof replacer === "function" || Array.isArray(replacer),
  ),
  circular: oneOf("marker", "null", "omit", "error"),
  nonFinite: oneOf("null", "string", "error"),
  unsupported: oneOf("omit", "null", "error"),
  bigint: oneOf("number", "string", "error"),
  dates: oneOf("iso", "timestamp"),
};

export function writeSettings(options: StringifyOptions | undefined): WriteSettings {
  return withOptions(WRITE_DEFAULTS, options, WRITE_CHECKS);
}

const WIDEST_INDENT = 10;

export function indentText(indent: number | string = ""): string {
  return typeof indent === "number"
    ? " ".repeat(Math.min(indent, WIDEST_INDENT))
    : indent.slice(0, WIDEST_INDENT);
}
