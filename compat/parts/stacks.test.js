import assert from "node:assert/strict";
import { cp } from "node:fs/promises";
import { join } from "node:path";
import { it } from "node:test";
import { expectedLabels, labelsOf } from "../../test/trace/shop-labels.js";
import { root } from "../support/paths.js";
import { createProject } from "../support/project.js";
import { runtimes } from "../support/runtimes.js";

const project = await createProject();
await cp(join(root, "test/trace/shop.js"), join(project, "shop.js"));

// workerd gets a minified bundle, which test/trace covers.
for (const runtime of runtimes.filter(({ name }) => name !== "workerd")) {
  it(`${runtime.name} lists the waiting blocks and the callers, and no frame of ours`, async () => {
    const { texts, disturbed } = JSON.parse(await runtime.run(project, "shop.js"));
    assert.deepEqual(labelsOf(texts), runtime.name === "Bun" ? expectedLabels("") : expectedLabels());
    assert.doesNotMatch(Object.values(texts).join("\n"), /tworail.dist|Generator\.next/);
    assert.equal(disturbed, false);
  });
}
