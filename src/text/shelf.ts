const BLOCK_LENGTH = 4096;

/** Text that grows at its end. As one string, all of it would be copied at each read after growing. */
export class Shelf {
  /** The offsets of its first character, and past its last. */
  start: number;
  end: number;
  /** All are full but the last. */
  #blocks: string[] = [];
  #blocksStart: number;
  /** Most text is never read again, so it is cut into blocks only when some is. */
  #uncut = "";

  constructor(offset: number) {
    this.start = this.end = this.#blocksStart = offset;
  }

  add(text: string): void {
    this.#uncut += text;
    this.end += text.length;
  }

  at(offset: number): number {
    this.#cut();
    const index = offset - this.#blocksStart;
    return this.#blocks[Math.floor(index / BLOCK_LENGTH)].charCodeAt(index % BLOCK_LENGTH);
  }

  slice(from: number, to: number): string {
    this.#cut();
    let text = "";
    const end = Math.min(to, this.end) - this.#blocksStart;
    for (let index = Math.max(from, this.start) - this.#blocksStart; index < end;) {
      const block = Math.floor(index / BLOCK_LENGTH);
      text += this.#blocks[block].slice(index % BLOCK_LENGTH, end - block * BLOCK_LENGTH);
      index = (block + 1) * BLOCK_LENGTH;
    }
    return text;
  }

  /** Removes the text from `offset` on, and returns it. */
  takeFrom(offset: number): string {
    const text = this.slice(offset, this.end);
    const length = (this.end -= text.length) - this.#blocksStart;
    const last = Math.floor(length / BLOCK_LENGTH);
    this.#blocks.length = Math.ceil(length / BLOCK_LENGTH);
    if (last < this.#blocks.length) {
      this.#blocks[last] = this.#blocks[last].slice(0, length % BLOCK_LENGTH);
    }
    return text;
  }

  dropBefore(offset: number): void {
    this.#cut();
    const count = Math.floor(((this.start = offset) - this.#blocksStart) / BLOCK_LENGTH);
    this.#blocks.splice(0, count);
    this.#blocksStart += count * BLOCK_LENGTH;
  }

  #cut(): void {
    if (this.#uncut === "") return;
    const text = (this.#blocks.pop() ?? "") + this.#uncut;
    for (let at = 0; at < text.length; at += BLOCK_LENGTH) {
      this.#blocks.push(text.slice(at, at + BLOCK_LENGTH));
    }
    this.#uncut = "";
  }
}
