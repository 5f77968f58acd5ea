import ts from "typescript";
import { newlineOf } from "../project/files.js";
import { Edits } from "./edits.js";

export interface Mark {
  readonly position: number;
  readonly reason: string;
}

export interface Place {
  readonly path: string;
  readonly line: number;
  readonly reason: string;
}

const PREFIX = "// TODO(tworail-migrate): ";
const APPLIES_TO_NEXT_LINE = /^\s*\/[/*]\s*(@ts-|TODO\(tworail-migrate\)|.*(-next-line|-ignore))/;

/** Puts a comment above each mark that has none yet, and gives the marks' lines in the new text. */
export function writeMarks(
  path: string,
  text: string,
  marks: readonly Mark[],
): { text: string; places: Place[] } {
  if (marks.length === 0) return { text, places: [] };
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  const edits = new Edits(text);
  const unique = new Map(marks.map((mark) => [`${lineAt(text, mark.position)} ${mark.reason}`, mark]));
  for (const { position, reason } of unique.values()) {
    const line = safeLineStart(file, position);
    let top = line;
    while (top > 0 && APPLIES_TO_NEXT_LINE.test(text.slice(lineStart(text, top - 1), top))) {
      top = lineStart(text, top - 1);
    }
    if (text.slice(top, line).includes(PREFIX + reason)) continue;
    const indentation = /^[ \t]*/.exec(text.slice(line))?.[0] ?? "";
    const afterByteOrderMark = top === 0 && text.startsWith("\uFEFF") ? 1 : top;
    edits.insert(afterByteOrderMark, indentation + PREFIX + reason + newlineOf(text));
  }
  const marked = edits.apply();
  const places = [...unique.values()].map(({ position, reason }) => ({
    path,
    line: lineAt(marked.text, marked.moved(position)),
    reason,
  }));
  return { text: marked.text, places: places.sort((a, b) => a.line - b.line) };
}

export const lineAt = (text: string, position: number): number => text.slice(0, position).split("\n").length;

const lineStart = (text: string, position: number): number => text.slice(0, position).lastIndexOf("\n") + 1;

/** The closest start of a line that is code, and not the inside of a template, JSX text or a comment. */
function safeLineStart(file: ts.SourceFile, position: number): number {
  const start = lineStart(file.text, position);
  if (start === 0) return 0;
  let token: ts.Node = file;
  for (let child: ts.Node | undefined = file; child;) {
    token = child;
    child = token.getChildren().find((node) => !ts.isJSDoc(node) && node.pos < start && start <= node.end);
  }
  const comments = [
    ...(ts.getLeadingCommentRanges(file.text, token.pos) ?? []),
    ...(ts.getTrailingCommentRanges(file.text, token.pos) ?? []),
  ];
  const inComment = comments.some(({ pos, end }) => pos < start && start < end);
  return inComment || ts.isJsxText(token) || token.getStart() < start
    ? safeLineStart(file, start - 1)
    : start;
}
