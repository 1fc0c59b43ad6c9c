/** The writer's names for types, with the text around them made once: each join costs. */

export class Tag {
  /** The type as JSON text. */
  readonly text: string;
  /** What follows the path in an annotation with nothing inside, and in one with more to come. */
  readonly whole: string;
  readonly opening: string;

  constructor(type: string | readonly [family: string, name: string]) {
    this.text = JSON.stringify(type);
    this.whole = `":[${this.text}]`;
    this.opening = `":[${this.text},{`;
  }
}

export const TAGS = {
  undefined: new Tag("undefined"),
  number: new Tag("number"),
  bigint: new Tag("bigint"),
  Date: new Tag("Date"),
  regexp: new Tag("regexp"),
  URL: new Tag("URL"),
  set: new Tag("set"),
  map: new Tag("map"),
  Error: new Tag("Error"),
};
