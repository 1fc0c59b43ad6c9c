import { type Answer, withServer } from "../loopback.ts";
import { type Script, serverEvents } from "./provider.ts";

/** A script whose stop is in the provider's own words. */
export interface Turn extends Omit<Script, "stop"> {
  reason: string;
  /** What a stream has in place of its stop: its end, an error event, or a wait without end. */
  mishap?: "cut" | "fault" | "stall";
}

export interface Traits {
  /** Its stop reasons, by their meaning. */
  stops:
    & { finished: string[] }
    & Partial<Record<"limit" | "unfinished" | "filter" | "failed", string[]>>;
  lacksCalls?: boolean;
  /** What the error quotes of its error event, if that has no room for a message. */
  faultText?: string;
  hasIds: boolean;
  /** Whether it sends a call's arguments as text, which may be broken. */
  sendsArgumentText: boolean;
}

/** One way in which a provider's replies reach a program. */
export interface Source extends Traits {
  whole(turn: Turn): Promise<object>;
  /** The stream lasts while `use` does. The signal goes to the SDK. */
  stream<T>(turn: Turn, use: (stream: object) => Promise<T>, signal: AbortSignal): Promise<T>;
}

/** What a provider's server sends, and its SDK, asking the server at `url`. */
export interface Wire<Event extends object = object> extends Traits {
  whole(turn: Turn): object;
  /** Those before the stop. */
  events(turn: Turn): Event[];
  stopEvents(turn: Turn): Event[];
  errorEvent: Event;
  encode(events: Event[]): Answer;
  serve?: typeof withServer;
  ask(url: string): Promise<object>;
  askForStream(url: string, signal: AbortSignal): Promise<object>;
}

export const asJson = (body: unknown): Answer => ({
  type: "application/json",
  body: JSON.stringify(body),
});

export const asServerEvents = (events: object[]): Answer => ({
  type: "text/event-stream",
  body: serverEvents(events),
});

export const asLines = (type: string) => (events: object[]): Answer => ({
  type,
  body: events.map((event) => `${JSON.stringify(event)}\n`).join(""),
});

/** A chunk of any server that is compatible with Chat Completions. */
export const chatChunk = (delta: object, finish_reason: string | null = null): object => ({
  id: "chat",
  object: "chat.completion.chunk",
  created: 0,
  model: "test",
  choices: [{ index: 0, delta, finish_reason }],
});

export const parsed = (args: string): Record<string, never> => JSON.parse(args || "{}");

export function answerOf(wire: Wire, turn: Turn): Answer {
  const { mishap } = turn;
  const last = mishap === "fault" ? [wire.errorEvent] : mishap ? [] : wire.stopEvents(turn);
  return { ...wire.encode([...wire.events(turn), ...last]), stalls: mishap === "stall" };
}

export function throughSdk(wire: Wire): Source {
  const { serve = withServer } = wire;
  return {
    ...wire,
    whole: (turn) => serve(asJson(wire.whole(turn)), wire.ask),
    stream: (turn, use, signal) =>
      serve(answerOf(wire, turn), async (url) => use(await wire.askForStream(url, signal))),
  };
}

export function throughFetch(wire: Wire): Source {
  return throughSdk({
    ...wire,
    ask: async (url) => (await fetch(url)).json(),
    askForStream: (url, signal) => fetch(url, { signal }),
  });
}
