import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Tokens } from "marked";
import { tokensOf } from "./markdown.ts";
import { read, root } from "./sources.ts";

/** The anchors that GitHub gives to the headings of a page. */
function anchorsOf(markdown: string): string[] {
  const slugs = tokensOf<Tokens.Heading>(markdown, "heading").map(({ text }) =>
    text
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length;
    return earlier > 0 ? `${slug}-${earlier}` : slug;
  });
}

/** The relative links and images of a page that lead to no file, or to no heading in it. */
export function brokenLinks(file: string, markdown: string): string[] {
  return [...tokensOf<Tokens.Link>(markdown, "link"), ...tokensOf<Tokens.Image>(markdown, "image")]
    .map(({ href }) => href)
    .filter((href) => {
      if (URL.canParse(href)) return false;
      const [path, anchor] = decodeURI(href).split("#");
      const target = path && join(dirname(file), path);
      if (target && !existsSync(join(root, target))) return true;
      if (anchor === undefined || (target && !target.endsWith(".md"))) return false;
      return !anchorsOf(target ? read(target) : markdown).includes(anchor);
    });
}
