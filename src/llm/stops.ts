/** Why a model stopped. Providers share most of their words for it, and none means two things. */

export type StopKind = "finished" | "token limit" | "unfinished" | "filtered" | "failed";

export interface Stop {
  readonly kind: StopKind;
  /** The provider's own word. */
  readonly reason: string;
}

const REASONS: readonly (readonly [StopKind, RegExp])[] = [
  ["finished", /^(?:stop|stop_sequence|end_turn|completed?|eos|eos_token)$/],
  ["finished", /^(?:tool_calls?|tool_use|function_call|requires_action)$/],
  ["token limit", /^(?:(?:model_)?length|max_(?:output_)?tokens|error_limit)$/],
  ["token limit", /^(?:(?:model_context_window|context|budget)_exceeded|incomplete)$/],
  ["unfinished", /^(?:pause_turn|compaction|(?:requires_)?continuation|in_progress|queued)$/],
  [
    "filtered",
    /filter|guardrail|toxic|refusal|safety|recitation|blocklist|prohibited|spii|language/,
  ],
];

/** A reason that is not known to mean anything else is a failure. */
export function stopFor(reason: string): Stop {
  const word = reason.toLowerCase().replaceAll("-", "_");
  return { kind: REASONS.find(([, words]) => words.test(word))?.[0] ?? "failed", reason };
}
