import { addSegment, GenMapping, toEncodedMap } from "@jridgewell/gen-mapping";
import type { Span } from "oxc-parser";
import type { Code } from "./code.js";

export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

/** A word, a run of blanks or any other character. Each gets a mapping, and a rewrite starts at one. */
const TOKEN = /[\w$]+|[ \t]+|[^]/y;

/** A source file with rewrites, which may nest and may put its text in another order. */
export class Output {
  readonly #rewrites = new Map<number, { end: number; code: Code }>();
  readonly #lineStarts = [0];
  readonly #map = new GenMapping();
  #text = "";
  #line = 0;
  #lineStart = 0;
  /** The offset of the source that the next text is mapped to. */
  #origin: number | undefined;

  constructor(
    readonly source: string,
    readonly file: string,
  ) {
    for (const { index } of source.matchAll(/\n/g)) this.#lineStarts.push(index + 1);
  }

  get isChanged(): boolean {
    return this.#rewrites.size > 0;
  }

  rewrite({ start, end }: Span, code: Code): void {
    this.#rewrites.set(start, { end, code });
  }

  /** The line and column of an offset, both from 0. */
  locate(offset: number): [line: number, column: number] {
    let [low, high] = [0, this.#lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((this.#lineStarts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return [low, offset - (this.#lineStarts[low] ?? 0)];
  }

  /** Gives the text and the source map of `code`. It uses up the rewrites, so call it once. */
  print(code: Code): { code: string; map: SourceMap } {
    this.#write(code);
    const { mappings } = toEncodedMap(this.#map);
    const map: SourceMap = {
      version: 3,
      sources: [this.file],
      sourcesContent: [this.source],
      names: [],
      mappings,
    };
    return { code: this.#text, map };
  }

  #write(code: Code): void {
    if (typeof code === "string") this.#append(code);
    else if ("start" in code) this.#copy(code);
    else if ("lineOf" in code)
      this.#append("\n".repeat(Math.max(0, this.locate(code.lineOf)[0] - this.#line)));
    else for (const piece of code) this.#write(piece);
  }

  #copy({ start, end }: Span): void {
    if (start === end) this.#origin = start;
    for (let offset = start; offset < end;) {
      this.#origin = offset;
      const rewrite = this.#rewrites.get(offset);
      if (rewrite) {
        // Its code may quote the very text that it replaces.
        this.#rewrites.delete(offset);
        this.#write(rewrite.code);
        offset = rewrite.end;
      } else {
        TOKEN.lastIndex = offset;
        TOKEN.test(this.source);
        const next = Math.min(TOKEN.lastIndex, end);
        this.#append(this.source.slice(offset, next));
        offset = next;
      }
    }
  }

  #append(text: string): void {
    if (text === "") return;
    if (this.#origin !== undefined) {
      const column = this.#text.length - this.#lineStart;
      addSegment(this.#map, this.#line, column, this.file, ...this.locate(this.#origin));
      this.#origin = undefined;
    }
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) {
      this.#line++;
      this.#lineStart = this.#text.length + at + 1;
    }
    this.#text += text;
  }
}
