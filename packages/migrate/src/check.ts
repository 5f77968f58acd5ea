import ts from "typescript";
import { type Edited } from "./edit/edits.js";
import { lineAt, type Mark } from "./edit/marks.js";

function errorsOf(program: ts.Program, path: string): Mark[] {
  const file = program.getSourceFile(path);
  const diagnostics = file ? [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)] : [];
  return diagnostics.map(({ start = 0, code, messageText }) => {
    const message = (typeof messageText === "string" ? messageText : messageText.messageText).replace(/\s+/g, " ");
    const brief = message.length > 140 ? `${message.slice(0, 137)}...` : message;
    return { position: start, reason: `This no longer type-checks (TS${code}): ${brief}` };
  });
}

/** The type errors in a rewritten file, one for a line, leaving out the lines that had one before. */
export function newErrors(before: ts.Program, after: ts.Program, path: string, { text, moved }: Edited): Mark[] {
  const errors = errorsOf(after, path);
  if (errors.length === 0) return [];
  const taken = new Set(errorsOf(before, path).map(({ position }) => lineAt(text, moved(position))));
  return errors.filter(({ position }) => {
    const line = lineAt(text, position);
    return !taken.has(line) && taken.add(line);
  });
}
