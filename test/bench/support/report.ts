// Writes docs/benchmark.md. A run of some parts keeps the tables of the others.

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

const INTRODUCTION = `# Benchmark results

\`npm run bench\` writes this page. [Performance](performance.md) has the findings and the method.`;

function listMissed(sections) {
  const lines = sections.flatMap((text) => text.split('\n')).filter((line) => line.includes(`| ${MISSED}`));
  const rows = lines.map((line) => line.split('|').slice(1, 4)).map((cells) => cells.map((cell) => cell.trim()));
  return rows.length > 0 ? table(['Missed target', 'Goal', 'Measured'], rows) : 'No target below is missed.';
}

/** The page of results, to be saved in `folder` after each part. */
export class Report {
  #folder;
  /** Each part's text, in the order of `names`. */
  #sections;

  constructor(folder, names) {
    const former = readFileSync(new URL('../../../docs/benchmark.md', import.meta.url), 'utf8').split(/^(?=## )/m);
    this.#folder = folder;
    this.#sections = new Map(names.map((name) => [name, former.find((text) => text.startsWith(`## ${name}\n`))]));
    mkdirSync(new URL('images', folder), { recursive: true });
  }

  add(name, result) {
    let text = describe(result);
    if (result.chart) {
      writeFileSync(new URL('images/performance.svg', this.#folder), result.chart);
      text = `![A bar chart of the median times in the next table](images/performance.svg)\n\n${text}`;
    }
    this.#sections.set(name, `## ${name}\n\n${text}`);
    const sections = [...this.#sections.values()].flatMap((section) => section?.trim() ?? []);
    const page = [INTRODUCTION, listMissed(sections), ...sections].join('\n\n');
    writeFileSync(new URL('benchmark.md', this.#folder), `${page}\n`);
  }
}
