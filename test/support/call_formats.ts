/** Writes tool calls as each family of models does. */

export interface Call {
  name: string;
  args: Record<string, unknown>;
}

const json = JSON.stringify;
const raw = (value: unknown): string => typeof value === "string" ? value : json(value);
const each = (write: (call: Call, index: number) => string, gap = "") => (calls: Call[]): string =>
  calls.map(write).join(gap);
const framed = (opener: string, write: (calls: Call[]) => string, closer = "") => (calls: Call[]) =>
  opener + write(calls) + closer;
const members = (
  { args }: Call,
  write: (key: string, value: unknown) => string,
  gap = "",
): string => Object.entries(args).map(([key, value]) => write(key, value)).join(gap);
const envelope = ({ name, args }: Call): string => json({ name, arguments: args });
const list = framed("[", each(envelope, ", "), "]");

function python(value: unknown): string {
  if (typeof value === "boolean" || value === null) {
    return { true: "True", false: "False", null: "None" }[`${value}`];
  }
  if (Array.isArray(value)) return `[${value.map(python).join(", ")}]`;
  if (typeof value === "string") {
    return value.includes("'") ? json(value) : `'${
      json(value).slice(1, -1).replace(
        /\\(.)/g,
        (escape, character) => character === '"' ? character : escape,
      )
    }'`;
  }
  if (typeof value !== "object") return json(value);
  return `{${
    Object.entries(value).map(([key, item]) => `${python(key)}: ${python(item)}`).join(", ")
  }}`;
}

const pythonCall = (call: Call): string =>
  `${call.name}(${members(call, (key, value) => `${key}=${python(value)}`, ", ")})`;

function gemma(value: unknown, quote: string): string {
  if (typeof value === "string") return quote + value + quote;
  if (Array.isArray(value)) return `[${value.map((item) => gemma(item, quote))}]`;
  if (typeof value !== "object" || value === null) return json(value);
  return `{${Object.entries(value).map(([key, item]) => `${key}:${gemma(item, quote)}`)}}`;
}

const deepSeek = (body: (call: Call) => string, gap: string) =>
  framed(
    "<｜tool▁calls▁begin｜>",
    each((call) => `<｜tool▁call▁begin｜>${body(call)}<｜tool▁call▁end｜>`, gap),
    "<｜tool▁calls▁end｜>",
  );
const glm = (gap: string) =>
  each(
    (call) =>
      `<tool_call>${call.name}${gap}${
        members(
          call,
          (key, value) =>
            `<arg_key>${key}</arg_key>${gap}<arg_value>${raw(value)}</arg_value>${gap}`,
        )
      }</tool_call>`,
    gap,
  );
const invokes = each((call) =>
  `<invoke name="${call.name}">\n${
    members(call, (key, value) => `<parameter name="${key}">${raw(value)}</parameter>\n`)
  }</invoke>\n`
);
const dsml = (bar: string) => (calls: Call[]): string => {
  const tag = `${bar}DSML${bar}`;
  const parameter = (key: string, value: unknown): string =>
    `<${tag}parameter name="${key}" string="${typeof value === "string"}">${
      raw(value)
    }</${tag}parameter>\n`;
  const invoke = (call: Call): string =>
    `<${tag}invoke name="${call.name}">\n${members(call, parameter)}</${tag}invoke>\n`;
  return `<${tag}tool_calls>\n${each(invoke)(calls)}</${tag}tool_calls>`;
};
const element = (name: string, attributes: string, body: string): string =>
  `<|open|>${name}${attributes}<|sep|>${body}<|close|>${name}<|sep|>`;

/** Those with a marker of their own. */
export const MARKED_FORMATS: Record<string, (calls: Call[]) => string> = {
  "Hermes": each((call) => `<tool_call>\n${envelope(call)}\n</tool_call>`, "\n"),
  "Hermes, with no opener": each((call) => `${envelope(call)}\n</tool_call>`, "\n"),
  "Hermes, with no closer": each((call) => `<tool_call>\n${envelope(call)}`, "\n"),
  "Hermes, encoded twice": each(({ name, args }) =>
    `<tool_call>${json({ name, arguments: json(args) })}</tool_call>`
  ),
  "Llama 3": framed(
    "<|python_tag|>",
    each(({ name, args }) => json({ name, parameters: args }), "; "),
    "<|eot_id|>",
  ),
  "Mistral, before v11": framed("[TOOL_CALLS]", list),
  "Cohere": framed(
    "<|START_ACTION|>[\n",
    each(
      ({ name, args }, id) => json({ tool_call_id: `${id}`, tool_name: name, parameters: args }),
      ",\n",
    ),
    "\n]<|END_ACTION|>",
  ),
  "Granite": framed("<|tool_call|>", list),
  "Nemotron v2": framed("<TOOLCALL>", list, "</TOOLCALL>"),
  "MiniMax M1": framed("<tool_calls>\n", each(envelope, "\n"), "\n</tool_calls>"),
  "Mistral": each(({ name, args }) => `[TOOL_CALLS]${name}[ARGS]${json(args)}`),
  "Mistral, with ids": each(({ name, args }, id) =>
    `[TOOL_CALLS]${name}[CALL_ID]id${id}[ARGS]${json(args)}`
  ),
  "Mistral, with no [ARGS]": each(({ name, args }) => `[TOOL_CALLS]${name}${json(args)}`),
  "DeepSeek V3": deepSeek(
    ({ name, args }) => `function<｜tool▁sep｜>${name}\n\`\`\`json\n${json(args)}\n\`\`\``,
    "\n",
  ),
  "DeepSeek V3.1": deepSeek(({ name, args }) => `${name}<｜tool▁sep｜>${json(args)}`, ""),
  "Kimi K2": framed(
    "<|tool_calls_section_begin|>",
    each(({ name, args }, id) =>
      `<|tool_call_begin|>functions.${name}:${id}<|tool_call_argument_begin|>${
        json(args)
      }<|tool_call_end|>`
    ),
    "<|tool_calls_section_end|>",
  ),
  "gpt-oss": each(({ name, args }) =>
    `<|start|>assistant<|channel|>commentary to=functions.${name} <|constrain|>json<|message|>${
      json(args)
    }<|call|>`
  ),
  "gpt-oss, recipient first": each(({ name, args }) =>
    `<|start|>assistant to=functions.${name}<|channel|>commentary json<|message|>${
      json(args)
    }<|call|>`
  ),
  "Llama's function tag": each(
    ({ name, args }) => `<function=${name}>${json(args)}</function>`,
    "\n",
  ),
  "Qwen3-Coder": each(
    (call) =>
      `<tool_call>\n<function=${call.name}>\n${
        members(call, (key, value) => `<parameter=${key}>\n${raw(value)}\n</parameter>\n`)
      }</function>\n</tool_call>`,
    "\n",
  ),
  "Seed-OSS": each(
    (call) =>
      `<seed:tool_call>\n<function=${call.name}>\n${
        members(
          call,
          (key, value) =>
            `<parameter=${key}>${typeof value === "string" ? value : python(value)}</parameter>\n`,
        )
      }</function>\n</seed:tool_call>`,
    "\n",
  ),
  "GLM 4.5": glm("\n"),
  "GLM 4.7": glm(""),
  "MiniMax M2": framed("<minimax:tool_call>\n", invokes, "</minimax:tool_call>"),
  "Claude": framed("<function_calls>\n", invokes, "</function_calls>"),
  "DSML": dsml("｜"),
  "DSML, with other bars": dsml("||"),
  "Kimi K3": (calls) => {
    const argument = (key: string, value: unknown): string =>
      element("argument", ` key="${key}" type="${typeof value}"`, raw(value));
    const call = (call: Call, index: number): string =>
      element("call", ` tool="${call.name}" index="${index + 1}"`, members(call, argument));
    return element("tools", "", each(call)(calls));
  },
  "Gemma 4": each(({ name, args }) =>
    `<|tool_call>call:${name}${gemma(args, '<|"|>')}<tool_call|>`
  ),
  "FunctionGemma": each(({ name, args }) =>
    `<start_function_call>call:${name}${gemma(args, "<escape>")}<end_function_call>`
  ),
  "LFM2": framed("<|tool_call_start|>[", each(pythonCall, ","), "]<|tool_call_end|>"),
  "Olmo 3": framed("<function_calls>", each(pythonCall, "\n"), "</function_calls>"),
  "Gemma's tool_code": framed("```tool_code\n", each(pythonCall, "\n"), "\n```"),
};

/** Those that count only for a known tool. */
export const BARE_FORMATS: Record<string, (calls: Call[]) => string> = {
  "Qwen2.5-Coder": each(envelope, "\n"),
  "Qwen2.5-Coder, in a fence": each(
    ({ name, args }) => `\`\`\`json\n${json({ name, arguments: args }, null, 2)}\n\`\`\``,
    "\n",
  ),
  "Llama 3, with no tag": each(({ name, args }) => json({ name, parameters: args }), "; "),
  "a bare list": list,
  "Llama 4": framed("[", each(pythonCall, ", "), "]"),
  "ReAct": each(({ name, args }) => `Action: ${name}\nAction Input: ${json(args)}`, "\n"),
};
