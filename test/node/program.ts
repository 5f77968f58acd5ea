import { startChild } from "./child.ts";

export const program = (body: string, options = "undefined") => `
  import { Task, TaggedError, Validation, err, ok } from "tworail";
  import { runMain } from "tworail/node";
  const say = (text) => Task.try(() => console.log(text)).orThrow();
  runMain(Task.gen(function* () { ${body} }), ${options});
`;
export const start = (body: string, options?: string) =>
  startChild(process.execPath, ["--input-type=module", "-e", program(body, options)]);

/** Waits for a signal, then runs the cleanup. */
export const waiting = (cleanup: string) =>
  `yield* Task.defer(() => ${cleanup}); yield* say("ready"); yield* Task.never();`;
