export interface MarkedFinding {
  message: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

const OPENING = /^(\s*\/\/\s*)(\^+)(\.\.\.)? (.+)$/;
const CLOSING = /^\s*\/\/\s*\.\.\.\^+$/;

/**
 * Takes the marker lines out of a source. `// ^^^ message` marks a span of the line of code above it.
 * `// ^... message` opens a span that ends at the last caret of a later `// ...^`.
 */
export function readMarkers(source: string) {
  const lines: string[] = [];
  const findings: MarkedFinding[] = [];
  const open: MarkedFinding[] = [];
  for (const text of source.split("\n")) {
    const [, lead, carets, continues, message] = OPENING.exec(text.trimEnd()) ?? [];
    if (carets) {
      const column = lead.length + 1;
      findings.push({ message, line: lines.length, column, endLine: lines.length, endColumn: column + carets.length });
      if (continues) open.push(findings.at(-1));
    } else if (CLOSING.test(text.trimEnd()) && open.length > 0) {
      Object.assign(open.pop(), { endLine: lines.length, endColumn: text.trimEnd().length + 1 });
    } else if (/^\s*\/\/\s*(\.\.\.)?\^/.test(text)) {
      throw new Error(`This marker has no message, or closes no span: ${text.trim()}`);
    } else {
      lines.push(text);
    }
  }
  if (open.length > 0) throw new Error(`This span is never closed: ${open[0].message}`);
  findings.sort((a, b) => a.line - b.line || a.column - b.column);
  return { code: lines.join("\n"), findings };
}
