import { format } from "prettier";

export const formatMarkdown = (text) => format(text, { parser: "markdown" });

/** A table whose first `textColumns` columns are text, and the rest figures. With no rows it is left out. */
export function table(heads, rows, textColumns = 1) {
  if (rows.length === 0) return "";
  const rule = heads.map((_, column) => (column < textColumns ? "---" : "--:"));
  return [heads, rule, ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

export const paragraphs = (...parts) => parts.filter(Boolean).join("\n\n");

export const whole = (value) => Math.round(value).toLocaleString("en-US");

/** Three significant digits, but every digit before the point. */
export const number = (value) => (value >= 99.95 ? whole(value) : value.toFixed(value >= 9.995 ? 1 : 2));

export const withSpread = ({ value, spread }, unit = 1) =>
  number(value / unit) + (spread > 0 ? ` ±${Math.ceil(100 * spread)}%` : "");
