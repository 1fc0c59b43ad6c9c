/** What a model does, in no provider's terms. Each provider's fixtures put it in their own. */
export interface Script {
  text?: string;
  calls?: { name: string; args: string }[];
  stop?: "limit" | "filter" | "refusal";
}

export interface Provider {
  whole(script: Script): object;
  events(script: Script): object[];
  /** The event with which it gives up in mid-stream. */
  errorEvent: object;
  /** The ways of stopping that it has. */
  stops: Script["stop"][];
  /** Whether it sends a call's arguments as text, which may be broken, when it does not stream. */
  sendsArgumentText: boolean;
  /** Its official SDK, asking the server at `url`. */
  ask(url: string): Promise<object>;
  askForStream(url: string): Promise<AsyncIterable<unknown>>;
  /** The SDK's richer stream, if it has one. */
  askForHelper?(url: string): AsyncIterable<unknown>;
}

/** Every reply starts with reasoning that holds a decoy. */
export const THOUGHT = '```json\n{"city": "Decoy"}\n```';
export const REFUSAL = "I cannot help with that";
export const FAULT = "Overloaded";
export const API_KEY = "dummy";

export function piecesOf(text: string = ""): string[] {
  return text.match(/[^]{1,5}/gu) ?? [];
}

export function serverEvents(events: readonly object[]): string {
  return events.map((event) =>
    `${"type" in event ? `event: ${event.type}\n` : ""}data: ${JSON.stringify(event)}\n\n`
  ).join("");
}
