// Stands in for "vitest", so that Jest runs the same test files with its own `expect` and fake timers.
const jestGlobals = require("@jest/globals");

module.exports = { ...jestGlobals, vi: jestGlobals.jest };
