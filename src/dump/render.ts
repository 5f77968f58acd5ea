import type { Branch } from "./survey.js";

const MOST_LINES = 199;

/** Gives a tree as text. A large one shows fewer kinds of sibling on each level, until it fits. */
export function render(title: string, root: Branch): string {
  for (let kinds = MOST_LINES; ; kinds = Math.floor(kinds * 0.75)) {
    const lines = [title];
    for (const line of linesOf(root, kinds, "  ")) if (lines.push(line) > MOST_LINES) break;
    if (lines.length <= MOST_LINES) return lines.join("\n");
    if (kinds === 1) return [...lines.slice(0, MOST_LINES - 1), "… the rest is left out"].join("\n");
  }
}

function* linesOf({ text, children }: Branch, kinds: number, indent: string): Generator<string> {
  if (text) for (const line of text.split("\n")) yield indent + line;
  for (const label of new Set(children.map((siblings) => siblings.label))) {
    const all = children.filter((siblings) => siblings.label === label);
    for (const { count, branch } of all.slice(0, kinds)) {
      yield indent + (count > 1 ? `${count} × ${label}` : label);
      yield* linesOf(branch, kinds, `${indent}  `);
    }
    const others = all.slice(kinds).reduce((sum, { count }) => sum + count, 0);
    if (others > 0) yield `${indent}… ${others} × ${label} of other kinds`;
  }
}
