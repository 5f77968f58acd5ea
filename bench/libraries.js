/** The name shown for each module in libraries/, in the order of the tables. */
export const LIBRARIES = {
  tworail: "tworail",
  neverthrow: "neverthrow",
  "better-result": "better-result",
  "true-myth": "true-myth",
  effect: "Effect",
  "p-map": "p-map",
  "hand-written": "hand-written",
  bare: "bare",
};

export const isPeer = (library) => !["tworail", "hand-written", "bare"].includes(library);
