/**
 * How models write tool calls into their text. A call is a head that names the tool and a body that
 * one of a few readers takes, and any frame may stand round it, as models mix and drop their tags.
 */

const r = String.raw;

/** DeepSeek's bars come full-width, doubled, or as ASCII. */
const BAR = "[|｜‖]{1,2}";
const DSML = `${BAR} ?DSML ?${BAR} ?`;
const PREFIX = r`(?:${DSML}|[\w-]{1,16}:)?`;
const deepSeek = (words: string): string => `<${BAR}${words.replaceAll(" ", "[▁_ ]")}${BAR}>`;
const token = (name: string): string => r`<\|${name}\|>`;
const kimi = (edge: string, element: string): string => token(edge) + element + token("sep");

/** What opens one call or several, and what closes it, if anything does. */
export const FRAMES: readonly (readonly [opener: string, closer?: string])[] = [
  // Hermes, Qwen, GLM, Seed, MiniMax, Apriel, Olmo, DSML
  [`<${PREFIX}(?:tool_calls?|function_calls?)>`, `</${PREFIX}(?:tool_calls?|function_calls?)>`],
  ["<TOOLCALL>", "</TOOLCALL>"], // Nemotron
  [token("python_tag")], // Llama
  [token("python_start"), token("python_end")], // Llama 4
  [token("tool_call")], // Granite
  [r`\[TOOL_CALLS\]`], // Mistral
  [token("START_ACTION"), token("END_ACTION")], // Cohere
  [deepSeek("tool calls? begin"), deepSeek("tool calls? end")], // DeepSeek, Kimi K2
  [token("tool_calls_section_begin"), token("tool_calls_section_end")], // Kimi K2
  [kimi("open", "tools"), kimi("close", "tools")], // Kimi K3
  [token("tool_call_start"), token("tool_call_end")], // LFM2
  [r`<\|tool_call>`, r`<tool_call\|>`], // Gemma 4
  ["<start_function_call>", "<end_function_call>"], // FunctionGemma
];

/** The language of a fence that is a frame. */
export const CALL_FENCE = /^tool_(?:code|calls?)$/;

/** They end a call, but do not show that there was one. */
export const TURN_ENDS: readonly string[] = [
  token("(?:eot_id|eom_id|eot|eom|im_end|end|return|endoftext)"),
  "</s>|<end_of_turn>",
];

export type Body = "envelope" | "json" | "object" | "parameters" | "python" | "unreadable" | "none";

export interface Syntax {
  /** It may have the groups `name`, `id`, and `wrap` for a quote or parenthesis round the body. */
  readonly head: string;
  readonly body: Body;
  readonly closer?: string;
  /**
   * What makes it a call: the head itself; an opener; or any frame, failing which the name of a
   * known tool and a line's end. `line` asks for the line's start as well.
   */
  readonly proof: "head" | "opener" | "name" | "line";
}

const WORD = r`[\p{L}_][\p{L}\p{N}_.$-]{0,127}`;
const NAME = `(?<name>${WORD})`;
const APART = r`(?<![\p{L}\p{N}_.$-])`;
const QUOTED_NAME = r`["']?(?<name>[^"'<>{\s]{1,128})["']?`;
const SPACE = r`\s{0,64}`;
const BEFORE_JSON = r`${SPACE}(?:${"```"}\w{0,8}${SPACE}|(?<wrap>[('${"`"}])(?=\{))?`;
const CHANNEL = r`${token("channel")}[a-z]{1,16}`;

export const SYNTAXES: readonly Syntax[] = [
  // Llama's function tag, Functionary
  {
    head: r`<function[= ](?:name=)?${QUOTED_NAME}>?${BEFORE_JSON}(?=[{"])`,
    body: "json",
    closer: "</function>",
    proof: "head",
  },
  // Qwen3-Coder, Nemotron 3, Seed-OSS
  { head: `<function[= ](?:name=)?${QUOTED_NAME}>`, body: "parameters", proof: "head" },
  { head: `<?function=${NAME}>?(?=${SPACE}<parameter=)`, body: "parameters", proof: "head" },
  // MiniMax M2, Claude, DSML
  { head: r`<${PREFIX}invoke name=${QUOTED_NAME} ?>${SPACE}(?=\{)`, body: "json", proof: "head" },
  {
    head: `<${PREFIX}invoke name=${QUOTED_NAME} ?>`,
    body: "parameters",
    closer: `</${PREFIX}invoke>`,
    proof: "head",
  },
  // Kimi K3
  {
    head: r`${token("open")}call tool=${QUOTED_NAME}[^<\n]{0,64}${token("sep")}`,
    body: "parameters",
    closer: kimi("close", "call"),
    proof: "head",
  },
  // GLM
  { head: `${APART}${NAME}(?=${SPACE}<arg_key>)`, body: "parameters", proof: "head" },
  { head: `${NAME}(?=${SPACE}</tool_call>)`, body: "parameters", proof: "opener" },
  // gpt-oss
  {
    head: r`(?:${token("start")})?(?:assistant)?(?:${CHANNEL})? ?to=functions\.${NAME} ?` +
      r`(?:${CHANNEL} ?)?(?:${token("constrain")} ?)?(?:\w{1,16} ?)?${token("message")}${SPACE}`,
    body: "json",
    closer: token("call"),
    proof: "head",
  },
  // The same, with its tokens stripped
  {
    head: r`(?:assistant)?commentary to=functions\.${NAME} (?:json)?(?=\{)`,
    body: "json",
    proof: "head",
  },
  // DeepSeek V3 and R1; V3.1
  {
    head: `function${deepSeek("tool sep")}${NAME}(?=[\\s{])${BEFORE_JSON}`,
    body: "json",
    proof: "head",
  },
  {
    head: `${APART}(?!function<)${NAME}${deepSeek("tool sep")}${BEFORE_JSON}`,
    body: "json",
    proof: "head",
  },
  // Kimi K2
  {
    head: r`(?<id>(?:functions\.|${APART}(?!${WORD}functions\.))${NAME}(?::\d{1,8})?)${SPACE}` +
      token("tool_call_argument_begin") + SPACE,
    body: "json",
    proof: "head",
  },
  // Mistral
  {
    head: r`${APART}${NAME}(?:\[CALL_ID\](?<id>\w{1,64}))?\[ARGS\]${SPACE}`,
    body: "json",
    closer: r`\[CALL_ID\]\w{1,64}`,
    proof: "head",
  },
  // Gemma
  { head: r`\bcall:${NAME} ?(?=\{)`, body: "object", proof: "name" },
  // ReAct
  {
    head: r`\*{0,2}Action\*{0,2}:\*{0,2} ?[\x60"']?${NAME}[\x60"']?${SPACE}` +
      r`\*{0,2}Action[ _]Input\*{0,2}:\*{0,2}${BEFORE_JSON}`,
    body: "json",
    proof: "line",
  },
  // Mistral with no `[ARGS]`, and a function tag that lost its start
  {
    head: r`${APART}(?:(?:function)?=)?${NAME}>?${BEFORE_JSON}(?=\{)`,
    body: "json",
    proof: "line",
  },
  // LFM2, Llama 4, Olmo, Gemma's `tool_code`
  {
    head: r`${APART}(?:print(?<wrap>\()(?=${WORD}\()(?:default_api\.)?)?${NAME}(?=\()`,
    body: "python",
    proof: "line",
  },
  // Hermes, Qwen, Llama 3, Mistral before v11, Cohere, Granite, Nemotron v2, MiniMax M1
  { head: r`(?=\{(?!\s+\{|\{\{))`, body: "envelope", proof: "name" },
  // A head in which the text ends
  {
    head: r`(?:<function=|<${PREFIX}invoke |to=functions\.|${
      token("open")
    }call )[^\n{]{0,96}(?![^])`,
    body: "none",
    proof: "head",
  },
  // A frame round something that is no prose, and no call that can be read
  { head: r`(?=[^\n]{0,64}\n?[^\n]{0,64}[{(<"=:])`, body: "unreadable", proof: "opener" },
  {
    head: r`(?![^\n]{0,320}</[\w:]+>)(?:[^\s{]{1,192}(?: [^\s{]{0,128}(?<!\.))?)?${SPACE}(?![^])`,
    body: "none",
    proof: "opener",
  },
];

/** One way to write an argument as raw text between two tags. */
export interface Spelling {
  /** It has the group `key`, and may have `text` or `json` to say which the value is. */
  readonly open: string;
  readonly close: string;
  /** What begins and ends a call that has such arguments. */
  readonly call: readonly [begin: string, end: string];
  /** Whether a line break on each side of the value is markup. */
  readonly isPadded?: boolean;
}

const KEY = r`["']?(?<key>[^"'<>\n]{1,128})["']?`;

export const SPELLINGS: readonly Spelling[] = [
  {
    open: `<parameter=${KEY}>`,
    close: "</parameter>",
    call: ["<function=", "</function>"],
    isPadded: true,
  },
  {
    open: `<${PREFIX}parameter name=${KEY}(?: string="(?:(?<text>true)|(?<json>false))")? ?>`,
    close: `</${PREFIX}parameter>`,
    call: [`<${PREFIX}(?:invoke|function) name=`, `</${PREFIX}(?:invoke|function)>`],
  },
  {
    open: r`<arg_key>${SPACE}(?<key>[^<>\n]{1,128}?)${SPACE}</arg_key>${SPACE}<arg_value>`,
    close: "</arg_value>",
    call: ["<tool_call>", "</tool_call>"],
  },
  {
    open: r`${token("open")}argument key=${KEY}(?: type="(?:(?<text>string)|(?<json>\w{1,16}))")?` +
      token("sep"),
    close: kimi("close", "argument"),
    call: [`${token("open")}call `, kimi("close", "call")],
  },
];

/** The frame of the one family that writes padded tags with no padding. */
export const UNPADDED_FRAME = "seed:tool_call>";
