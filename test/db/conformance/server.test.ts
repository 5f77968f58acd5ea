import { describe, vi } from "vitest";
import { onServer } from "../support/server-libraries.ts";
import { DATABASE_URL, useServer } from "../support/server.ts";
import { testCancellation } from "./cancellation.ts";
import { testConnections } from "./connections.ts";
import { testNesting } from "./nesting.ts";
import { testOutcomes } from "./outcomes.ts";
import { subjectOf } from "./subject.ts";

// Sequelize warns of each commit and rollback that fails.
vi.spyOn(console, "warn").mockReturnValue();

describe.runIf(DATABASE_URL)("on a PostgreSQL server", () => {
  const server = useServer();

  describe.each(onServer)("$name", (library) => {
    const subject = subjectOf(library, server);
    testOutcomes(subject);
    testCancellation(subject);
    testNesting(subject);
    testConnections(subject, server);
  });
});
