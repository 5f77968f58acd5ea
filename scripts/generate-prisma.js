// Generates the Prisma client that the database tests import, if it is missing or stale. It needs no network.
import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { fileURLToPath } from "node:url";

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const cli = inProject("node_modules/prisma/build/index.js");
const schema = inProject("test/db/prisma/schema.prisma");
const client = inProject("test/db/prisma/generated/client.ts");

if (Math.max(changedAt(schema), changedAt(cli)) > changedAt(client)) {
  execFileSync(process.execPath, [cli, "generate", "--schema", schema, "--no-hints"], {
    // Progress goes to stderr, which leaves stdout to the program that follows.
    stdio: ["ignore", 2, 2],
    env: {
      ...process.env,
      // This turns off the telemetry and the check for updates.
      CHECKPOINT_DISABLE: "1",
      // Prisma downloads its migration engine unless this names a file. Generating a client does not use it.
      PRISMA_SCHEMA_ENGINE_BINARY: schema,
    },
  });
}
