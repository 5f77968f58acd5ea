const names = (text) => text.trim().split(/\s+/).sort();

/** What each entry point exports at run time. A name that is added here is there for good. */
export const entryPoints = {
  tworail: names(`
    Option Result Stream Task Validation dump ok err some none
    TaggedError matchTag Thrown TimedOut UnwrapError RateLimit Semaphore TaskGroup
    Channel ChannelClosed CircuitBreaker CircuitOpen TaskCache
    requireTrue requireFalse requireSome requireNone requireNotNull requireEqual
    requireEmpty requireNotEmpty requireHead`),
  "tworail/db": names("query maybeOne transaction multi DbError TooManyRows StepFailed"),
  "tworail/node": names("runMain"),
  "tworail/otel": names("span"),
  "tworail/testing": names("injectFaults matchers"),
  // The named three make what `require` gives a plugin too.
  "tworail/eslint": names("default configs meta rules"),
};

/** The optional peer that an entry point cannot load without. The others need nothing. */
export const peers = { "tworail/otel": "@opentelemetry/api" };

export const namespaces = {
  Result: names("try tryAsync safe wrap from is all traverse partition mapN apply equals compare gen fn"),
  Option: names("is fromNullable fromResult from transpose all traverse equals gen fn"),
  Validation: names("all traverse check fromSchema fromSchemaAsync errors byPath"),
  Task: names(`
    is ok err try from fromCallback fromEvent sleep yieldNow never signal apply gen fn resource
    all traverse forEach allSettled validate race any defer use`),
  Stream: names("from try gen merge"),
};
