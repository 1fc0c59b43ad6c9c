/**
 * `TransformStream`. Jest's jsdom has none, and there the rest of the entry must still load.
 * @ignore
 */
export const Transform: typeof TransformStream = globalThis.TransformStream ?? class {
  constructor() {
    throw new TypeError("This environment has no TransformStream");
  }
};
