/** Where the events in a body go. */
export interface EventSink {
  /** Takes what may be a provider's event, and tells whether it was. */
  offer(data: unknown): boolean;
  /** Takes what must be one. */
  take(data: unknown): void;
  /** The body has said that it is complete. */
  end(): void;
}

/** One way in which a body may hold events. */
export interface Framing {
  /** Whether the body is known to have this framing. */
  readonly isProved: boolean;
  /** How many characters are waiting for the end of their event. */
  readonly heldBack: number;
  /** Tells whether the body may still have this framing. */
  write(text: string, isLast: boolean): boolean;
}
