import { JsonError, type JsonErrorCode } from "../errors.ts";
import { formatPath, type Path } from "../path.ts";

export interface Place {
  readonly offset: number;
  readonly line: number;
  readonly column: number;
  readonly snippet?: string;
}

/** Tells apart faults that share a code, for a caller with advice to give. */
export type Topic =
  | "other text"
  | "text after root"
  | "late second root"
  | "too much work"
  | "conflict"
  | "restart";

const FAULT = Symbol("fault");

/**
 * What is wrong at an offset. The core throws these, as most are tried and dropped, or move to
 * another offset on their way out. Only one that reaches the caller pays for being a `JsonError`.
 */
export class Fault {
  readonly code: JsonErrorCode;
  /** A sentence without its full stop. */
  readonly cause: string;
  /** A fault of the input as a whole has none. */
  readonly offset: number | undefined;
  readonly path: Path | undefined;
  readonly topic: Topic | undefined;

  constructor(code: JsonErrorCode, cause: string, offset?: number, path?: Path, topic?: Topic) {
    this.code = code;
    this.cause = cause;
    this.offset = offset;
    this.path = path;
    this.topic = topic;
  }

  /** The fault that an error was made from. */
  static behind(error: JsonError): Fault | undefined {
    return (error as { [FAULT]?: Fault })[FAULT];
  }

  /** The result of some work, or the fault that ended it. */
  static or<T>(work: () => T): T | Fault {
    try {
      return work();
    } catch (error) {
      if (error instanceof Fault) return error;
      throw error;
    }
  }

  movedTo(offset: number, path: Path | undefined = this.path): Fault {
    return new Fault(this.code, this.cause, offset, path, this.topic);
  }

  toError(place?: Place): JsonError {
    const { code, cause, path } = this;
    const at = place === undefined ? "" : ` at line ${place.line}, column ${place.column}`;
    const within = path?.length ? ` in ${formatPath(path)}` : "";
    const error = new JsonError(code, cause + at + within, { ...place, path });
    return Object.defineProperty(error, FAULT, { value: this });
  }
}
