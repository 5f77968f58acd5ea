import type ts from "typescript";
import { newlineOf } from "../project/files.js";
import type { Edits } from "./edits.js";

/** A line break and the indentation, if only indentation comes before the position on its line. */
export function lineBreakBefore(text: string, position: number): string | undefined {
  const before = text.slice(text.lastIndexOf("\n", position - 1) + 1, position);
  return /^[ \t]*$/.test(before) ? newlineOf(text) + before : undefined;
}

/** Takes members out of a list with commas and puts others in, keeping its layout and comments. */
export function editList(
  edits: Edits,
  file: ts.SourceFile,
  list: ts.NodeArray<ts.Node>,
  removed: readonly ts.Node[],
  added: readonly string[],
): void {
  const spanOf = (node: ts.Node) => ({ start: node.getStart(file), end: node.end });
  const first = list[0];
  const gap = (first && lineBreakBefore(file.text, spanOf(first).start)) ?? " ";
  const addition = added.join(`,${gap}`);
  const reused = added.length > 0 ? removed[0] : undefined;
  const kept = list.filter((node) => node === reused || !removed.includes(node));
  const last = kept.at(-1);

  if (reused) edits.replace(spanOf(reused), addition);
  else if (added.length > 0) edits.insert(last?.end ?? list.pos, last ? `,${gap}${addition}` : addition);

  for (const node of list) {
    const comma = /^\s*,/.exec(file.text.slice(node.end))?.[0].length ?? 0;
    if (!kept.includes(node)) {
      const { start } = spanOf(node);
      const lead = file.text.slice(node.pos, start);
      // The space before a member goes with it, unless that would join what follows to a comment.
      const from = lead.includes("//") ? start : node.pos + lead.trimEnd().length;
      edits.replace({ start: from, end: node.end + comma }, "");
    } else if (node === last && comma > 0 && !list.hasTrailingComma) {
      edits.replace({ start: node.end, end: node.end + comma }, "");
    }
  }
}
