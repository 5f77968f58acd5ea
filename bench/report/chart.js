// A panel of bars for each goal workload, each on a linear axis of its own that starts at zero.
import { isPeer, LIBRARIES } from "../libraries.js";
import { whole } from "./markdown.js";

const MARGIN = 24;
const HEADER = 76;
const PANEL = 416;
const LABELS = 96;
const AXIS = 280;
const ROW = 19;
const PANEL_PADDING = 62;

// The chart paints its own background, so it can be read where the page's theme is not the system's.
const STYLE = `
svg { --paper: #fff; --ink: #1f2328; --faint: #59636e; --rule: #d8dee4; --ours: #0969da; --peer: #99a3ae; }
@media (prefers-color-scheme: dark) {
  svg { --paper: #0d1117; --ink: #f0f6fc; --faint: #a5aeb8; --rule: #30363d; --ours: #4493f8; --peer: #6a7380; }
}
text { font: 12px system-ui, "Segoe UI", Helvetica, Arial, sans-serif; fill: var(--faint); }
.paper { fill: var(--paper); stroke: var(--rule); }
.heading, .title, text.ours { font-weight: 600; fill: var(--ink); }
.heading { font-size: 17px; }
.title { font-size: 13px; }
.tick { font-size: 11px; text-anchor: middle; }
line { stroke: var(--rule); }
rect.ours { fill: var(--ours); }
rect.peer { fill: var(--peer); }
rect.baseline { fill: var(--paper); stroke: var(--faint); }
`;

const text = (x, y, style, content) => `<text x="${x}" y="${y}" class="${style}">${content}</text>`;

/** Round values from zero, five at most, the last of which is at least `most`. */
function ticksUpTo(most) {
  const power = 10 ** Math.floor(Math.log10(most / 4));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((size) => 4 * size >= most);
  return Array.from({ length: Math.ceil(most / step) + 1 }, (_, index) => index * step);
}

const barCount = ({ cells }) => Object.keys(cells).length;

function panel(row, x, y) {
  const bars = Object.entries(row.cells)
    .map(([library, { cost }]) => ({ library, value: cost.value }))
    .sort((a, b) => a.value - b.value);
  const ticks = ticksUpTo(bars.at(-1).value);
  const widthOf = (value) => Math.round((10 * AXIS * value) / ticks.at(-1)) / 10;
  const bottom = 12 + ROW * bars.length;
  return [
    `<g transform="translate(${x} ${y})">`,
    text(0, 0, "title", row.title.replaceAll("`", "")),
    ...ticks.flatMap((tick) => {
      const at = LABELS + widthOf(tick);
      return [
        `<line x1="${at}" x2="${at}" y1="10" y2="${bottom}"/>`,
        text(at, bottom + 13, "tick", whole(tick)),
      ];
    }),
    ...bars.flatMap(({ library, value }, index) => {
      const top = 14 + ROW * index;
      const style = library === "tworail" ? "ours" : isPeer(library) ? "peer" : "baseline";
      return [
        text(0, top + 10, style, LIBRARIES[library]),
        `<rect x="${LABELS}" y="${top}" width="${widthOf(value)}" height="12" class="${style}"/>`,
      ];
    }),
    "</g>",
  ];
}

export function drawChart(rows, runtime) {
  const charted = rows.filter(({ group }) => group === "goals");
  const panels = [];
  let y = HEADER + 12;
  for (let index = 0; index < charted.length; index += 2) {
    const pair = charted.slice(index, index + 2);
    panels.push(...pair.flatMap((row, column) => panel(row, MARGIN + column * PANEL, y)));
    y += PANEL_PADDING + ROW * Math.max(...pair.map(barCount));
  }
  const [width, height] = [MARGIN + 2 * PANEL, y - 16];
  const heading = `Nanoseconds per operation on ${runtime.label}`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">`,
    `<title>${heading}</title>`,
    `<style>${STYLE}</style>`,
    `<rect x="0.5" y="0.5" width="${width - 1}" height="${height - 1}" rx="8" class="paper"/>`,
    text(MARGIN, 34, "heading", heading),
    text(
      MARGIN,
      54,
      "note",
      "Shorter is faster. Each panel has its own scale. Hand-written and bare code are baselines, not peers.",
    ),
    ...panels,
    "</svg>\n",
  ].join("\n");
}
