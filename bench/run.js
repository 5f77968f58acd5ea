// The benchmark's command line. docs/performance.md describes the method.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { compareCompileTimes } from "./compile/compare.js";
import { BENCH, installDependencies, installRuntime } from "./install.js";
import { readOptions, TOPICS } from "./options.js";
import { drawChart } from "./report/chart.js";
import { formatMarkdown, paragraphs } from "./report/markdown.js";
import { CHART_LINK, CHARTED_RUNTIME, writeChart, writeSection } from "./report/page.js";
import { compileSection, sizeSection, speedDetails, speedSummary } from "./report/sections.js";
import { compareSizes } from "./size/compare.js";
import { compareSpeeds } from "./speed/compare.js";

const options = readOptions(process.argv.slice(2));
installDependencies();

async function publish(name, section, heading = "") {
  console.log(await formatMarkdown(section));
  if (options.write) await writeSection(name, heading + section);
}

if (options.parts.includes("speed")) {
  for (const name of options.runtimes) {
    const runtime = installRuntime(name);
    const rows = compareSpeeds(runtime, options);
    const [summary, details] = [speedSummary(rows, runtime, options), speedDetails(rows)];
    if (name === CHARTED_RUNTIME) {
      if (options.write) writeChart(drawChart(rows, runtime));
      await publish("summary", summary, CHART_LINK);
      await publish(name, details);
    } else await publish(name, paragraphs(summary, details));
  }
}
for (const topic of TOPICS.filter((topic) => options.parts.includes(topic))) {
  const stdio = ["ignore", "pipe", "inherit"];
  await publish(
    topic,
    execFileSync(process.execPath, [join(BENCH, topic, "run.js")], { stdio, encoding: "utf8" }),
  );
}
if (options.parts.includes("size")) await publish("size", sizeSection(await compareSizes(options)));
if (options.parts.includes("compile")) await publish("compile", compileSection(compareCompileTimes(options)));
