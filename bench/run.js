// The benchmark's command line. docs/performance.md describes the method.
import { compareCompileTimes } from "./compile/compare.js";
import { installDependencies, installRuntime } from "./install.js";
import { readOptions } from "./options.js";
import { drawChart } from "./report/chart.js";
import { formatMarkdown } from "./report/markdown.js";
import { CHART_LINK, CHARTED_RUNTIME, writeChart, writeSection } from "./report/page.js";
import { compileSection, sizeSection, speedSection } from "./report/sections.js";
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
    const charted = options.write && name === CHARTED_RUNTIME;
    if (charted) writeChart(drawChart(rows, runtime));
    await publish(name, speedSection(rows, runtime, options), charted ? CHART_LINK : "");
  }
}
if (options.parts.includes("size")) await publish("size", sizeSection(await compareSizes(options)));
if (options.parts.includes("compile")) await publish("compile", compileSection(compareCompileTimes(options)));
