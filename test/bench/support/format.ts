export function quantile(values, share) {
  const sorted = values.toSorted((a, b) => a - b);
  const at = (sorted.length - 1) * share;
  return sorted[Math.floor(at)] + (sorted[Math.ceil(at)] - sorted[Math.floor(at)]) * (at % 1);
}

export const median = (values) => quantile(values, 0.5);

/** Three significant digits, and all of a whole part. */
export const number = (value) =>
  value.toLocaleString('en', Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });

/** A median, and the quartiles around it. */
export const spread = (values) =>
  `${number(median(values))} (${number(quantile(values, 0.25))}–${number(quantile(values, 0.75))})`;

/** A Markdown table, padded so that it also reads in a terminal. */
export function table(head, rows) {
  const widths = head.map((_, column) => Math.max(3, ...[head, ...rows].map((row) => row[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [head, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}

/** A figure that rounds to its own limit is shown in full, so that the verdict can be read from it. */
function target(name, words, value, limit, unit, met) {
  const shown = value !== limit && number(value) === number(limit) ? value.toPrecision(6) : number(value);
  return { name, goal: `${words} ${number(limit)}${unit}`, figure: shown + unit, met };
}

export const atMost = (name, value, limit, unit) => target(name, 'at most', value, limit, unit, value <= limit);
export const atLeast = (name, value, limit, unit) => target(name, 'at least', value, limit, unit, value >= limit);
export const under = (name, value, limit, unit) => target(name, 'under', value, limit, unit, value < limit);
