import type ts from "typescript";

export interface Span {
  readonly start: number;
  readonly end: number;
}

type Place = ts.Node | Span;

export const spanOf = (place: Place): Span =>
  "start" in place ? place : { start: place.getStart(), end: place.end };

interface Edit extends Span {
  /** Either the text that replaces the span, or what goes on its two sides. */
  readonly change: string | readonly [before: string, after: string];
}

interface Piece extends Span {
  readonly text: string;
  /** Orders the pieces at one position: closing texts, then opening texts, then a replacement. */
  readonly rank: readonly [side: number, size: number, age: number];
}

export interface Edited {
  readonly text: string;
  /** Where a position of the original text is in the new one. */
  readonly moved: (position: number) => number;
}

const isInside = (inner: Span, outer: Span): boolean =>
  outer.start <= inner.start &&
  inner.end <= outer.end &&
  inner.end - inner.start < outer.end - outer.start &&
  inner.end > outer.start &&
  inner.start < outer.end;

/** Changes to one text, all given by their places in the original, so that the rest stays byte for byte. */
export class Edits {
  private readonly edits: Edit[] = [];

  constructor(readonly original: string) {}

  /** Replaces a span, along with any edits inside it. */
  replace(place: Place, text: string): void {
    this.edits.push({ ...spanOf(place), change: text });
  }

  /** Puts text around a span. Of two wraps of one span, the later is the outer. */
  wrap(place: Place, before: string, after: string): void {
    this.edits.push({ ...spanOf(place), change: [before, after] });
  }

  insert(position: number, text: string): void {
    this.wrap({ start: position, end: position }, text, "");
  }

  isReplaced(place: Place): boolean {
    const { start, end } = spanOf(place);
    return this.edits.some(
      (edit) => typeof edit.change === "string" && edit.start <= start && end <= edit.end,
    );
  }

  /** Whether any new text that will be written has this word. */
  writes(word: string): boolean {
    const pieces = this.piecesIn({ start: 0, end: this.original.length });
    return pieces.some(({ text }) => text.split(/[^\w$]+/).includes(word));
  }

  /** The text of a span with the edits made so far. */
  textOf(place: Place): string {
    return this.apply(spanOf(place)).text;
  }

  apply(range: Span = { start: 0, end: this.original.length }): Edited {
    const shifts: { end: number; by: number }[] = [];
    let text = "";
    let done = range.start;
    for (const piece of this.piecesIn(range)) {
      if (piece.start < done)
        throw new Error(`Two edits overlap at: ${this.original.slice(piece.start, done + 40)}`);
      text += this.original.slice(done, piece.start) + piece.text;
      done = piece.end;
      shifts.push({ end: done, by: text.length - done });
    }
    return {
      text: text + this.original.slice(done, range.end),
      moved: (position) => position + (shifts.findLast(({ end }) => end <= position)?.by ?? 0),
    };
  }

  private piecesIn(range: Span): Piece[] {
    const edits = this.edits.filter(({ start, end }) => range.start <= start && end <= range.end);
    const replacements = edits.filter(({ change }) => typeof change === "string");
    return edits
      .filter((edit) => !replacements.some((outer) => isInside(edit, outer)))
      .flatMap(({ start, end, change }, age): Piece[] => {
        if (typeof change === "string") return [{ start, end, text: change, rank: [3, 0, age] }];
        if (start === end) return [{ start, end, text: change.join(""), rank: [1, 0, age] }];
        return [
          { start, end: start, text: change[0], rank: [2, start - end, -age] },
          { start: end, end, text: change[1], rank: [0, end - start, age] },
        ];
      })
      .sort(
        (a, b) =>
          a.start - b.start || a.rank[0] - b.rank[0] || a.rank[1] - b.rank[1] || a.rank[2] - b.rank[2],
      );
  }
}
