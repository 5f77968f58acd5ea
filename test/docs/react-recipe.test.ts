import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { act, createElement, type ReactElement, StrictMode } from "react";
import { ok, Task } from "tworail";
import { expect, it, vi } from "vitest";
import { compile } from "./support/compile.ts";
import { examplesOf, read } from "./support/sources.ts";

// Running the recipe only defines its hook and component, so this test mounts them.

type Hits = (props: {
  query: string;
  search: (query: string) => Task<string[]>;
}) => ReactElement<{ children: string }>;

const { createRoot } = createRequire(import.meta.url)("react-dom/client") as {
  createRoot: (container: object) => { render(element: ReactElement | null): void };
};

/** React needs only this much of a DOM for a tree that renders no elements. */
function emptyRoot() {
  const document = { nodeType: 9, addEventListener: vi.fn() };
  vi.stubGlobal("window", { document, HTMLIFrameElement: Error });
  vi.stubGlobal("IS_REACT_ACT_ENVIRONMENT", true);
  return createRoot({ nodeType: 1, tagName: "div", ownerDocument: document, addEventListener: vi.fn() });
}

it("the React recipe debounces, shows the newest answer, and cancels a search that is no longer wanted", async () => {
  const recipes = examplesOf("docs/recipes.md", read("docs/recipes.md"));
  const [recipe] = compile(
    recipes.filter(({ language }) => language === "tsx"),
    "react-recipe",
  );
  const { Hits } = (await import(pathToFileURL(recipe?.module ?? "").href)) as { Hits: Hits };

  const log: string[] = [];
  const search = (query: string) =>
    Task.ok()
      .tap(() => log.push(`search ${query}`))
      .and(query === "slow" ? Task.never() : ok([query, "more"]))
      .onCancel(() => log.push(`cancel ${query}`));
  let shown = "";
  const Screen = ({ query }: { query: string }) => {
    shown = Hits({ query, search }).props.children;
    return null;
  };

  const root = emptyRoot();
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  const type = async (query: string | null, thenWait: number) => {
    await act(async () =>
      root.render(query === null ? null : createElement(StrictMode, null, createElement(Screen, { query }))),
    );
    await act(() => vi.advanceTimersByTimeAsync(thenWait));
    return shown;
  };

  expect(await type("sl", 50)).toBe("Searching…");
  expect(await type("slow", 200)).toBe("Searching…");
  expect(await type("tea", 200)).toBe("tea, more");
  expect(await type("slow", 200)).toBe("Searching…");
  await type(null, 0);
  expect(log).toEqual(["search slow", "cancel slow", "search tea", "search slow", "cancel slow"]);
});
