/** The text of a file that starts with the byte-order mark of UTF-16, as those that PowerShell writes do. */
export function decodeMarked(bytes: Buffer): string | undefined {
  const mark = bytes.toString("hex", 0, 2);
  if (mark !== "fffe" && mark !== "feff") return undefined;
  return new TextDecoder(mark === "fffe" ? "utf-16le" : "utf-16be").decode(bytes);
}
