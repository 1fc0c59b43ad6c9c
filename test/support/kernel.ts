import { isValid } from "jsonmend";

/** The bytes that the kernel takes at once. */
export const WINDOW = (1 << 16) - 1;

/** So much input has the kernel compiled. From then on it takes all but the shortest. */
export function startKernel(): void {
  isValid(" ".repeat(2 * WINDOW));
}

/** Runs work as on a runtime that has no WebAssembly. Nothing else may run meanwhile. */
export async function withoutWebAssembly<T>(work: () => T | Promise<T>): Promise<T> {
  const property = Object.getOwnPropertyDescriptor(globalThis, "WebAssembly")!;
  Reflect.deleteProperty(globalThis, "WebAssembly");
  try {
    return await work();
  } finally {
    Object.defineProperty(globalThis, "WebAssembly", property);
  }
}
