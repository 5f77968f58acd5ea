import * as tworail from "tworail";
import { totalOf } from "./pricing";

export const html = (tag: string, _attributes: unknown, ...children: string[]) =>
  `<${tag}>${children.join("")}</${tag}>`;

export const render = (lines: string[]) =>
  tworail.Result.gen(function* () {
    return tworail.ok<unknown>(<p>Total: {yield* totalOf(lines)}</p>);
  });

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- TypeScript looks for JSX types nowhere else
  namespace JSX {
    type Element = string;
    type IntrinsicElements = Record<"p", unknown>;
  }
}
