// Where tworail falls short. The sentences hold no figures, which stand once, in the tables.
import { isPeer, LIBRARIES } from "../libraries.js";
import { SCALE } from "../speed/workloads.js";

const list = new Intl.ListFormat("en-GB");

/** The peers with a figure under `key`, best first, each with its figure as a multiple of tworail's. */
export function rankPeers(cells, key = "cost") {
  if (!cells.tworail) return [];
  return Object.keys(cells)
    .filter(isPeer)
    .map((peer) => ({ name: LIBRARIES[peer], ratio: cells[peer][key].value / cells.tworail[key].value }))
    .sort((a, b) => a.ratio - b.ratio);
}

/** Names the peers that are ahead, as in "neverthrow and Effect are faster", if any are. */
export function peersAhead(cells, comparative, key) {
  const names = rankPeers(cells, key)
    .filter(({ ratio }) => ratio < 1)
    .map(({ name }) => name);
  return names.length > 0 && `${list.format(names)} ${names.length > 1 ? "are" : "is"} ${comparative}`;
}

export const growth = (figures, quantity) =>
  figures[`large${quantity}`].value / figures[`small${quantity}`].value;

export function speedFaults({ method, goal, cells }) {
  if (method !== "scale") {
    return [
      // With a goal of 1, a miss and a peer ahead are the same fault.
      goal !== 1 && rankPeers(cells)[0]?.ratio < goal && "misses its goal",
      peersAhead(cells, method === "time" ? "faster" : "smaller"),
    ];
  }
  const outgrows = (quantity) => cells.tworail && growth(cells.tworail, quantity) > SCALE.mostGrowth;
  return [
    outgrows("Time") && "time grows by more than its goal allows",
    outgrows("Bytes") && "memory grows by more than its goal allows",
    peersAhead(cells, "faster at a million items", "largeTime"),
    peersAhead(cells, "smaller at a million items", "largeBytes"),
  ];
}

/** Lists the rows that have a fault. `faultsOf` gives a row's faults, with `false` for each that it is free of. */
export function shortfalls(rows, faultsOf) {
  if (!rows.some(({ cells }) => cells.tworail)) return "";
  const lines = rows.flatMap((row) => {
    const faults = faultsOf(row).filter(Boolean);
    return faults.length > 0 ? [`- ${row.title}: ${faults.join("; ")}.`] : [];
  });
  if (lines.length === 0) return "No row misses its goal, and no peer that was measured is ahead.";
  return `**Where tworail loses or misses a goal**\n\n${lines.join("\n")}`;
}
