import { createRequire } from "node:module";
import * as esm from "tworail";
import { expect, it } from "vitest";
import { exitOf, okExit, useFakeClock } from "../task/support.ts";

useFakeClock();

const cjs = createRequire(import.meta.url)("tworail") as typeof esm;

it.each([
  ["CommonJS inside ESM", esm, cjs],
  ["ESM inside CommonJS", cjs, esm],
])("runs Streams, Tasks and Channels of %s", async (_, outer, inner) => {
  const channel = new inner.Channel<number>(1);
  const slow = inner.Stream.from([1]).traverse((n) => outer.Task.sleep(5).and(inner.ok(n)));
  const merged = outer.Stream.merge([slow, outer.Stream.from(channel)]).flatMap((n) =>
    inner.Stream.from([n, n]),
  );
  expect(await exitOf(channel.send(2).and(merged.take(3).toArray()))).toEqual(okExit([2, 2, 1]));
});
