import { ByteDecoder } from "../text/decoder.ts";
import { bytesOf, invalidInput } from "../text/input.ts";

/** Turns chunks of text or bytes into text. */
export class ChunkDecoder extends ByteDecoder {
  decode(chunk: unknown): string {
    if (typeof chunk === "string") return chunk;
    const bytes = bytesOf(chunk);
    if (bytes === undefined) throw invalidInput(chunk, "a chunk of text or bytes");
    return this.write(bytes);
  }
}
