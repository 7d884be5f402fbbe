// Writes results between the marks of docs/performance.md.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, machine, totalmem, type } from 'node:os';
import { table } from './format.ts';

const TARGETS_HEAD = ['Target', 'Goal', 'Measured', 'Result'];
const MISSED = '**missed**';

const hardware = () =>
  `${cpus()[0].model.trim()} (${machine()}), ${availableParallelism()} cores, ` +
  `${Math.round(totalmem() / 2 ** 30)} GiB, ${type()}, Node ${process.versions.node}`;

export function describe({ markdown, targets }) {
  const rows = targets.map(({ name, goal, figure, met }) => [name, goal, figure, met ? 'met' : MISSED]);
  return `${markdown}\n\n${table(TARGETS_HEAD, rows)}\n\nMeasured on ${hardware()}.`;
}

function replaceSection(page, name, text) {
  const marks = new RegExp(`(<!-- bench:${name} -->)[^]*?(<!-- /bench -->)`);
  if (!marks.test(page)) throw new Error(`docs/performance.md has no <!-- bench:${name} --> section.`);
  return page.replace(marks, (_, open, close) => `${open}\n${text}\n${close}`);
}

/** The missed targets are read back from the page, so that a run of one part keeps those of the others. */
function listMissed(page) {
  const lines = page.split('\n').filter((line) => line.includes(`| ${MISSED}`));
  const rows = lines.map((line) => line.split('|').slice(1, 4)).map((cells) => cells.map((cell) => cell.trim()));
  return rows.length > 0
    ? table(['Missed target', 'Goal', 'Measured'], rows)
    : 'No target in the tables below is missed.';
}

/** The performance page, to be saved in `folder` after each part. */
export class Report {
  #page = readFileSync(new URL('../../../docs/performance.md', import.meta.url), 'utf8');
  #folder;

  constructor(folder) {
    this.#folder = folder;
    mkdirSync(new URL('images', folder), { recursive: true });
  }

  add(name, result) {
    let text = describe(result);
    if (result.chart) {
      writeFileSync(new URL('images/performance.svg', this.#folder), result.chart);
      text = `![A bar chart of the median times in the next table](images/performance.svg)\n\n${text}`;
    }
    const page = replaceSection(this.#page, name, text);
    this.#page = replaceSection(page, 'missed', listMissed(page));
    writeFileSync(new URL('performance.md', this.#folder), this.#page);
  }
}
