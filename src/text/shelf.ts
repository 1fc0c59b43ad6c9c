const BLOCK_LENGTH = 4096;

/** Text that grows at its end. As one string, all of it would be copied at each read after growing. */
export class Shelf {
  /** The offsets of its first character, and past its last. */
  start: number;
  end: number;
  /** All are full but the last. */
  #blocks: string[] = [];
  #blocksStart: number;

  constructor(offset: number) {
    this.start = this.end = this.#blocksStart = offset;
  }

  add(text: string): void {
    for (let from = 0; from < text.length;) {
      const used = (this.end - this.#blocksStart) % BLOCK_LENGTH;
      const piece = text.slice(from, from += BLOCK_LENGTH - used);
      if (used === 0) this.#blocks.push(piece);
      else this.#blocks[this.#blocks.length - 1] += piece;
      this.end += piece.length;
    }
  }

  at(offset: number): number {
    const index = offset - this.#blocksStart;
    return this.#blocks[Math.floor(index / BLOCK_LENGTH)].charCodeAt(index % BLOCK_LENGTH);
  }

  slice(from: number, to: number): string {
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
    const count = Math.floor(((this.start = offset) - this.#blocksStart) / BLOCK_LENGTH);
    this.#blocks.splice(0, count);
    this.#blocksStart += count * BLOCK_LENGTH;
  }
}
