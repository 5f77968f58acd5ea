/** @internal */
export const messages = {
  droppedResult:
    "This Result is dropped, and its Err with it. Check it, return it or yield* it, or mark it with void.",
  droppedTask:
    "This Task is dropped, so it never runs. Write yield* before it in a Task block, or call .run().",
  droppedPromise:
    "This promise of a {{kind}} is dropped. Await it and use the {{kind}}, or mark it with void.",
  awaitedTask:
    "A Task is not a promise, so await does not run it. Call .run(), or use yield* in a Task block.",
  missingStar: "A yield without its star does not unwrap this {{kind}}. Write yield*.",
  missingTypes:
    "tworail/must-use needs type information, and this file has none. Parse it with typescript-eslint and set languageOptions.parserOptions.projectService to true, or turn the rule off for it.",

  taskInPromise:
    "A {{kind}} is not a promise, so {{method}} does not run it. Run each one, or combine them with Task.all and its relatives.",
  asyncReturn:
    "This {{kind}} becomes the value of a promise, and awaiting that does not run it. Run it here, or declare that the function gives a promise of a {{kind}}.",
  ignoredReturn:
    "The caller of this callback ignores what it returns, so the {{kind}} never runs. Run it here.",
  voided: "void does not run this {{kind}}. Run it, or delete it.",
  nestedTask: "{{method}} does not run the Task that its callback returns. Use {{instead}}.",
  droppedTasks: "This array of {{kind}}s is dropped, so none of them runs. Run them with Task.all.",
  droppedResults:
    "This array of Results is dropped, and its Errs with it. Combine them with Result.all, or mark it with void.",
  droppedMulti:
    "This multi is never committed, so none of its steps runs. Call .commit(), and run that Task.",
  droppedStream:
    "This Stream is never read, so it never runs. End it with .forEach() or .toArray(), and run that Task.",
  droppedFork:
    "This fork can fail, and nothing joins it, so its Err is lost. Join it, handle the Err before .fork(), or mark it with void.",
  condition: "This {{kind}} is an object, so it is always truthy. Test its outcome instead.",
  bareOk: "As a callback, ok loses the type of the value, which becomes unknown. Write (value) => ok(value).",
  trpcResult:
    "tRPC takes a Result for a stream, and answers with HTTP 415. Return its plain form, with .toJSON().",

  addYield: "Add yield*.",
  addStar: "Add the star.",
  addRun: "Call .run().",
  addVoid: "Drop it on purpose, with void.",
  rewrite: "Use {{code}}.",
};

/** @internal */
export type MessageId = keyof typeof messages;
