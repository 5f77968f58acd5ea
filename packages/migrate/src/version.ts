import { readFileSync } from "node:fs";

const manifest = readFileSync(new URL("../package.json", import.meta.url), "utf8");

/** This package is released with tworail, under the same number. Its manifest always has one. */
export const VERSION = (JSON.parse(manifest) as { version: string }).version;
