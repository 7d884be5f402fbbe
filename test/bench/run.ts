// npm run bench -- [part…] [--quick]. docs/performance.md gives the method.

import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { describe, Report } from './support/report.ts';

const PARTS = {
  table: './parts/table.ts',
  link: './parts/link.ts',
  heap: './parts/heap.ts',
  libraries: './parts/libraries.ts',
  events: './parts/events.ts',
  fairness: './parts/fairness.ts',
  crowd: './parts/crowd.ts',
  broadcast: './parts/broadcast.ts',
  script: './parts/script.ts',
  growth: './parts/growth.ts',
  presence: './parts/presence.ts',
  timers: './parts/timers.ts',
  'data-table': './parts/data-table.ts',
  'table-scroll': './parts/table-scroll.ts',
};

const { values, positionals } = parseArgs({ options: { quick: { type: 'boolean' } }, allowPositionals: true });
const unknown = positionals.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`The benchmark has no part "${unknown}". It has ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}

// The figures of a quick or profiled run are not fit to publish.
const quick = values.quick === true;
const isDraft = quick || process.env.BENCH_CPU_PROF || process.env.BENCH_HEAP_SNAPSHOTS;
const folder = new URL(isDraft ? './.data/' : '../../docs/', import.meta.url);
const report = new Report(folder, Object.keys(PARTS));
const targets = [];

for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  console.log(`\n## ${name}\n`);
  const started = performance.now();
  const { default: measure } = await import(PARTS[name]);
  const result = await measure({ quick });
  console.log(`${describe(result)} It took ${Math.round((performance.now() - started) / 1000)} s.`);
  report.add(name, result);
  targets.push(...result.targets);
}

const missed = targets.filter(({ met }) => !met);
console.log(`\n${targets.length - missed.length} of ${targets.length} targets met${quick ? ', in a quick run' : ''}.`);
for (const { name, goal, figure } of missed) console.log(`  missed: ${name}: ${figure}, for a goal of ${goal}`);
console.log(`Wrote ${fileURLToPath(new URL('benchmark.md', folder))}`);
