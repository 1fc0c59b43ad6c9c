/**
 * Keeps a type from being inferred here. TypeScript has its own only from 5.4 on.
 * @ignore
 */
export type NoInfer<T> = [T][T extends unknown ? 0 : never];
