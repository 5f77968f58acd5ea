import ts from "typescript";

export interface Comment {
  readonly pos: number;
  readonly text: string;
}

export const parse = (text: string, name = "file.ts"): ts.SourceFile =>
  ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);

/** Every node and token, parents first. */
export function nodesOf(node: ts.Node, found: ts.Node[] = []): ts.Node[] {
  found.push(node);
  for (const child of node.getChildren()) if (!ts.isJSDoc(child)) nodesOf(child, found);
  return found;
}

export function commentsOf(source: ts.SourceFile): Comment[] {
  const comments = new Map<number, Comment>();
  const add = (pos: number, end: number) =>
    void comments.set(pos, { pos, text: source.text.slice(pos, end) });
  for (const { pos } of nodesOf(source).filter(ts.isToken)) {
    ts.forEachTrailingCommentRange(source.text, pos, add);
    ts.forEachLeadingCommentRange(source.text, pos, add);
  }
  return [...comments.values()].sort((a, b) => a.pos - b.pos);
}
