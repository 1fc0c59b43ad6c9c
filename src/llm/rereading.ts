/** Text up to about this length is read again at every change. */
const FREE_START = 1 << 20;
const READS_PER_CHARACTER = 32;

/** Paces work that reads a growing text from its start, so that all of it takes linear time. */
export class Rereading {
  #spent = 0;

  /** Whether the text, now of this length, has paid for one more reading. */
  isDue(length: number): boolean {
    if (this.#spent + length > FREE_START + READS_PER_CHARACTER * length) return false;
    this.#spent += length;
    return true;
  }
}
