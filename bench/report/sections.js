// The measured sections of the page, which are also what the command prints.
import { arch, availableParallelism, cpus, totalmem, type } from "node:os";
import { BLOCKS, STEPS } from "../compile/consumer.js";
import { installedVersion, ROOT } from "../install.js";
import { isPeer, LIBRARIES } from "../libraries.js";
import { SCALE } from "../speed/workloads.js";
import { number, paragraphs, table, whole, withSpread } from "./markdown.js";
import { growth, peersAhead, rankPeers, shortfalls, speedFaults } from "./verdicts.js";

const MILLION = 1e6;

const hardware = () =>
  `${cpus()[0].model.trim()}, ${availableParallelism()} cores, ${whole(totalmem() / 2 ** 30)} GiB, ${type()} ${arch()}`;

const librariesIn = (rows) =>
  Object.keys(LIBRARIES).filter((library) => rows.some(({ cells }) => library in cells));

const versions = (rows) =>
  librariesIn(rows)
    .filter((library) => library === "tworail" || isPeer(library))
    .map((library) => `${LIBRARIES[library]} ${installedVersion(library)}`)
    .join(", ");

const processes = (repeat) => (repeat === 1 ? "one process" : `the best of ${repeat} processes`);

/** A column for each library. */
function libraryTable(head, rows, show) {
  const libraries = librariesIn(rows);
  return table(
    [head, ...libraries.map((library) => LIBRARIES[library])],
    rows.map(({ title, cells }) => [
      title,
      ...libraries.map((library) => (cells[library] ? show(cells[library].cost) : "")),
    ]),
  );
}

function ratioRow({ title, goal, cells }) {
  const [best] = rankPeers(cells);
  const baseline = cells["hand-written"];
  return [
    title,
    best?.name ?? "",
    best ? number(best.ratio) : "",
    goal,
    baseline ? number(cells.tworail.cost.value / baseline.cost.value) : "",
  ];
}

const scaleRows = ({ title, cells }) =>
  Object.entries(cells).map(([library, figures]) => [
    title,
    LIBRARIES[library],
    withSpread(figures.smallTime, MILLION),
    withSpread(figures.largeTime, MILLION),
    number(growth(figures, "Time")),
    number(figures.smallBytes.value / MILLION),
    number(figures.largeBytes.value / MILLION),
    number(growth(figures, "Bytes")),
  ]);

/** How tworail stands against the peers, and where it loses. */
export function speedSummary(rows, runtime, { repeat = 1, cpu }) {
  const compared = rows.filter(({ method, cells }) => method !== "scale" && cells.tworail);
  return paragraphs(
    `${runtime.label} on ${hardware()}. ${versions(rows)}; mitata ${installedVersion("mitata")}. ` +
      `Each figure is from ${processes(repeat)}${cpu ? ", in CPU time" : ""}.`,
    table(
      ["Workload", "Best peer", "Peer ÷ tworail", "Goal", "tworail ÷ hand-written"],
      compared.map(ratioRow),
      2,
    ),
    shortfalls(rows, speedFaults),
  );
}

/** Every library's own figures. */
export function speedDetails(rows) {
  const measuredBy = (method) => rows.filter((row) => row.method === method);
  const sizes = [SCALE.small, SCALE.large].map(whole);
  return paragraphs(
    libraryTable("Nanoseconds per operation", measuredBy("time"), withSpread),
    libraryTable("Bytes per task", measuredBy("suspended"), ({ value }) => whole(value)),
    table(
      [
        "Scale",
        "Library",
        ...["ms", "MB"].flatMap((unit) => [
          ...sizes.map((size) => `${unit} at ${size}`),
          `Growth (goal ≤ ${SCALE.mostGrowth})`,
        ]),
      ],
      measuredBy("scale").flatMap(scaleRows),
      2,
    ),
  );
}

export const sizeSection = (rows) =>
  paragraphs(
    `esbuild ${installedVersion("esbuild", ROOT)}, Rolldown ${installedVersion("rolldown")}. ${versions(rows)}.`,
    shortfalls(rows, ({ budget, cells }) => [
      cells.tworail.cost.value > budget && "is over its budget",
      peersAhead(cells, "smaller"),
    ]),
    libraryTable(
      "Bytes, minified and gzipped",
      rows.map((row) => ({ ...row, title: `${row.title} (budget ${whole(row.budget)})` })),
      ({ value }) => whole(value),
    ),
  );

export function compileSection({ cells, repeat }) {
  const rows = [{ title: `${BLOCKS} blocks of ${STEPS} steps`, cells }];
  return paragraphs(
    `TypeScript ${installedVersion("typescript", ROOT)} with Node ${process.versions.node} on ${hardware()}. ` +
      `${versions(rows)}. Each figure is from ${processes(repeat)}.`,
    shortfalls(rows, () => [
      peersAhead(cells, "faster to check, so the goal is missed", "checkTime"),
      peersAhead(cells, "faster in total", "totalTime"),
      peersAhead(cells, "lower in instantiations", "instantiations"),
      peersAhead(cells, "lower in memory", "bytes"),
    ]),
    table(
      ["Library", "Check time, ms", "Total time, ms", "Instantiations", "Memory, MB"],
      Object.entries(cells).map(([library, figures]) => [
        LIBRARIES[library],
        withSpread(figures.checkTime, MILLION),
        withSpread(figures.totalTime, MILLION),
        whole(figures.instantiations.value),
        whole(figures.bytes.value / MILLION),
      ]),
    ),
  );
}
