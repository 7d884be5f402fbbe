import { number } from './format.ts';

const COLOURS = ['#2f81f7', '#39c5cf', '#8b949e', '#db8b1d', '#c462c9'];
const [WIDTH, LEFT, RIGHT, TOP, BAR, GAP] = [760, 150, 110, 76, 13, 14];

// The chart paints its own background, since a site's theme need not be the system's.
const STYLE =
  'svg{--paper:#fff;--ink:#1f2328;--rule:#d0d7de;font:12px system-ui,sans-serif}' +
  '@media(prefers-color-scheme:dark){svg{--paper:#0d1117;--ink:#e6edf3;--rule:#3d444d}}' +
  '.paper{fill:var(--paper)}text{fill:var(--ink)}line{stroke:var(--rule)}.small{font-size:10px}';

/** Grouped bars on a logarithmic scale. Each group is `{ label, values }`, with a time in ms for each of `names`. */
export function drawChart(title, names, groups) {
  const all = groups.flatMap(({ values }) => values);
  const least = Math.ceil(Math.log10(Math.min(...all))) - 1;
  const most = Math.log10(Math.max(...all));
  const x = (value) => Math.round(LEFT + ((Math.log10(value) - least) / (most - least)) * (WIDTH - LEFT - RIGHT));
  const step = names.length * BAR + GAP;
  const bottom = TOP + groups.length * step;

  const parts = [`<text x="16" y="26" font-size="15" font-weight="600">${title}</text>`];
  let legendX = 16;
  for (const [index, name] of names.entries()) {
    parts.push(`<rect x="${legendX}" y="42" width="11" height="11" rx="2" fill="${COLOURS[index]}"/>`);
    parts.push(`<text x="${legendX + 16}" y="52">${name}</text>`);
    legendX += 36 + name.length * 7;
  }
  for (let power = least; power <= most; power++) {
    const at = x(10 ** power);
    parts.push(`<line x1="${at}" x2="${at}" y1="${TOP - 6}" y2="${bottom - 6}"/>`);
    parts.push(`<text x="${at}" y="${bottom + 10}" text-anchor="middle">${number(10 ** power)} ms</text>`);
  }
  for (const [group, { label, values }] of groups.entries()) {
    const top = TOP + group * step;
    parts.push(`<text x="${LEFT - 10}" y="${top + (step - GAP) / 2 + 3}" text-anchor="end">${label}</text>`);
    for (const [index, value] of values.entries()) {
      const y = top + index * BAR;
      parts.push(
        `<rect x="${LEFT}" y="${y}" width="${x(value) - LEFT}" height="${BAR - 2}" fill="${COLOURS[index]}"/>`,
      );
      parts.push(`<text class="small" x="${x(value) + 5}" y="${y + BAR - 4}">${number(value)}</text>`);
    }
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${bottom + 26}" viewBox="0 0 ${WIDTH} ${bottom + 26}" role="img">`,
    `<title>${title}</title><style>${STYLE}</style><rect class="paper" width="100%" height="100%" rx="8"/>`,
    ...parts,
    '</svg>\n',
  ].join('\n');
}
