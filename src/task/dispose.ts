// Where a runtime lacks these symbols, compilers that down-level `using` fall back on the registered ones.
const wellKnown = (name: "dispose" | "asyncDispose"): symbol =>
  (Symbol as Partial<SymbolConstructor>)[name] ?? Symbol.for(`Symbol.${name}`);

export const DISPOSE: symbol = /* @__PURE__ */ wellKnown("dispose");
export const ASYNC_DISPOSE: symbol = /* @__PURE__ */ wellKnown("asyncDispose");
