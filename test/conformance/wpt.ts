/** Runs the web-platform-tests for the DOM, forms and tables, and prints each failure and each folder's count. */
import { resolve } from 'node:path';
import { parseDocument } from '../../server/index.ts';
import { FOLDERS, readTests } from './wpt-files.ts';
import { runPage } from './wpt-page.ts';

function ownWindow({ markup, isXml, url }) {
  const document = parseDocument(markup, { type: isXml ? 'xml' : 'html' });
  return Object.assign(document, { context: { url: new URL(url), referrer: '' } }).defaultView;
}

const oneLine = (text) => JSON.stringify(String(text).slice(0, 300)).slice(1, -1);

/** `WPT_WINDOW` names a module whose default export makes another DOM's window, for comparison. */
export async function runWpt(root, only = '') {
  const { WPT_WINDOW } = process.env;
  const windowFor = WPT_WINDOW ? (await import(resolve(WPT_WINDOW))).default : ownWindow;
  // A listener's error is logged, and many tests throw one on purpose.
  console.error = () => {};
  const skipped: Record<string, number> = {};
  let ran = 0;
  for (const folder of FOLDERS) {
    const counts = { files: 0, broken: 0, passed: 0, subtests: 0 };
    for (const file of readTests(root, folder)) {
      const { path, need } = file;
      if (!path.includes(only)) continue;
      if (need) {
        skipped[need] = (skipped[need] ?? 0) + 1;
        continue;
      }
      const run = async () => runPage(root, file, windowFor(file));
      const { results, errors } = await run().catch((error) => ({ results: [], errors: [error] }));
      const failed = results.filter(({ failure }) => failure !== undefined);
      for (const { name, failure } of failed) console.log(`  FAILED ${path}: ${oneLine(name)}: ${oneLine(failure)}`);
      if (errors.length) console.log(`  THREW ${path}: ${oneLine(errors[0])}`);
      counts.files++;
      counts.broken += errors.length ? 1 : 0;
      counts.subtests += results.length;
      counts.passed += results.length - failed.length;
    }
    const { files, broken, passed, subtests } = counts;
    if (files) console.log(`${folder}: ${passed} of ${subtests} passed, in ${files} files, of which ${broken} threw`);
    if (broken || passed < subtests) process.exitCode = 1;
    ran += files;
  }
  for (const [need, files] of Object.entries(skipped)) console.log(`Skipped for want of ${need}: ${files} files`);
  if (!ran) throw new Error(`No test that can run here has "${only}" in its path.`);
}
