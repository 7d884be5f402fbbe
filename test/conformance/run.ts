import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseDocument } from '../../server/index.ts';
import { readCases } from './corpus.ts';
import { startStage } from './live.ts';
import { encodingChecks, probeChecks } from './offline.ts';
import { assertSame, spell } from './trees.ts';
import { runWpt } from './wpt.ts';

const USAGE = `Usage: npm run conformance -- DIR [PART OF A NAME]      DIR holds dom-probes.json, pages/ and html5lib/.
       npm run conformance -- DIR wpt [PART OF A PATH]  DIR holds wpt/.`;

const [folder, only = '', path] = process.argv.slice(2);
if (!folder || !existsSync(join(folder, only === 'wpt' ? 'wpt/resources/testharness.js' : 'dom-probes.json'))) {
  console.error(USAGE);
  process.exit(2);
}
const corpora = resolve(folder);
if (only === 'wpt') {
  await runWpt(join(corpora, 'wpt'), path);
  await new Promise((written) => process.stdout.write('', written));
  process.exit();
}
const documents = readCases(join(corpora, 'html5lib/tree-construction'), 'utf8').filter(
  (testCase) => !('document-fragment' in testCase),
);
const isSpecial = ({ data }) => /<(script|frameset|plaintext)/i.test(data);

const stage = await startStage(3);
const liveCheck = (name, source, mayRefuse = false) => ({ name, run: (tab) => stage.play(source, tab, mayRefuse) });
const groups = {
  'DOM probes': probeChecks(corpora),
  'html5lib encodings': encodingChecks(corpora),
  // A live page has scripts on, which changes how <noscript> is read.
  'html5lib trees, parsed': documents
    .filter((testCase) => !('script-off' in testCase))
    .map(({ name, data, document }) => ({
      name,
      run: () => assertSame(spell(parseDocument(data)), document, 'the tree'),
    })),
  'Real pages, live': readdirSync(join(corpora, 'pages'))
    .filter((file) => file.endsWith('.html'))
    .map((file) => liveCheck(file, pathToFileURL(join(corpora, 'pages', file)))),
  'html5lib documents, live': documents
    .filter((testCase) => !isSpecial(testCase))
    .map(({ name, data }) => liveCheck(name, { html: data })),
  'html5lib scripts, framesets and plaintext, live': documents
    .filter(isSpecial)
    .map(({ name, data }) => liveCheck(name, { html: data }, true)),
};

async function runGroup(title, checks) {
  const counts = { passed: 0, refused: 0, failed: 0 };
  const repairsBefore = stage.stats().repairs;
  const queue = checks.values();
  const work = async (tab) => {
    for (const { name, run } of queue) {
      try {
        counts[(await run(tab)) ?? 'passed']++;
      } catch (error) {
        counts.failed++;
        console.log(`  FAILED ${name}: ${error.message.split('\n')[0]}`);
      }
    }
  };
  await Promise.all(stage.tabs.map(work));
  const repairs = stage.stats().repairs - repairsBefore;
  const notes = [
    counts.refused && `${counts.refused} refused with a clear error`,
    counts.failed && `${counts.failed} failed`,
    repairs && `${repairs} repairs`,
  ];
  console.log([`${title}: ${counts.passed} of ${checks.length} passed`, ...notes.filter(Boolean)].join(', '));
  // An empty group means that the folder is incomplete.
  if (counts.failed || !checks.length) process.exitCode = 1;
}

try {
  const chosen = Object.entries(groups)
    .map(([title, checks]) => [title, checks.filter(({ name }) => `${title} ${name}`.includes(only))])
    .filter(([, checks]) => !only || checks.length);
  if (!chosen.length) throw new Error(`No case has "${only}" in its name.`);
  for (const [title, checks] of chosen) await runGroup(title, checks);
  console.log(`Chromium ${stage.version}, ${Math.round(process.uptime())} s`);
} finally {
  await stage.close();
}
