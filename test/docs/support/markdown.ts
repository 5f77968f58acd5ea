import { marked, type Token, type Tokens } from "marked";

export interface Fence {
  readonly language: string;
  readonly code: string;
  /** The line of the first line of code, from 1. */
  readonly line: number;
}

/** Every token of one type, at any depth, in the order of the text. */
export function tokensOf<T extends Token>(markdown: string, type: T["type"]): T[] {
  const found: T[] = [];
  void marked.walkTokens(marked.lexer(markdown), (token) => {
    if (token.type === type) found.push(token as T);
  });
  return found;
}

export function fencesOf(markdown: string): Fence[] {
  const lines = markdown.split("\n");
  let next = 0;
  // Tokens carry no positions, so each block is looked for after the one before it.
  return tokensOf<Tokens.Code>(markdown, "code").map(({ raw, lang = "", text }) => {
    const own = raw.trim().split("\n");
    const opening = lines.findIndex((line, index) => index >= next && line.includes(own[0] ?? ""));
    next = opening + own.length;
    return { language: lang.split(/\s/)[0] ?? "", code: text, line: opening + 2 };
  });
}
