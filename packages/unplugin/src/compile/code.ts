import type { Span } from "oxc-parser";

/**
 * A piece of output. A span, such as a node, stands for its own source text and keeps its place in the source
 * map. `lineOf` adds the line breaks that it takes to catch up with that offset of the source.
 */
export type Code = string | Span | { readonly lineOf: number } | readonly Code[];

export type Substitution = readonly [old: Span & { type: string }, replacement: Code];

export const js = (texts: TemplateStringsArray, ...parts: Code[]): Code =>
  texts.flatMap((text, index) => [text, parts[index] ?? ""]);

/** Maps the generated text that follows to the start of a node. */
export const placeOf = ({ start }: Span): Code => ({ start, end: start });

/** The span from the first of some nodes to the last. */
export const spanOf = (nodes: readonly Span[]): Span => ({
  start: nodes[0]?.start ?? 0,
  end: nodes.at(-1)?.end ?? 0,
});

/** The text of `whole` with some of its parts replaced. */
export function substitute(whole: Span, substitutions: readonly Substitution[]): Code {
  const pieces: Code[] = [];
  let start = whole.start;
  for (const [old, replacement] of substitutions.toSorted(([a], [b]) => a.start - b.start)) {
    // A space keeps `typeof(…)` from joining a name that replaces the brackets. In JSX it would be text.
    const gap = old.type.startsWith("JSX") ? "" : " ";
    pieces.push({ start, end: old.start }, gap, placeOf(old), replacement, gap);
    start = old.end;
  }
  return [pieces, { start, end: whole.end }];
}
