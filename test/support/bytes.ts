export const UNICODE_ENCODINGS = ["utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"] as const;

export function encode(
  text: string,
  encoding: typeof UNICODE_ENCODINGS[number] = "utf-8",
): Uint8Array<ArrayBuffer> {
  if (encoding === "utf-8") return new TextEncoder().encode(text);
  const width = encoding.startsWith("utf-16") ? 2 : 4;
  const units = width === 2 ? text.split("") : [...text];
  return Uint8Array.from(units.flatMap((unit) => {
    const bytes = Array.from({ length: width }, (_, at) => unit.codePointAt(0)! >> 8 * at & 0xff);
    return encoding.endsWith("le") ? bytes : bytes.reverse();
  }));
}
