import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const compat = fileURLToPath(new URL("..", import.meta.url));
export const root = join(compat, "..");

/** A file of a package in compat's own install. */
export const installed = (path) => join(compat, "node_modules", path);
