// Sorts the test files by what their text shows that they need, so that there is no list to keep.

import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const TESTS = fileURLToPath(new URL('..', import.meta.url));

const NEEDS = {
  browser: /'playwright-core'/,
  server: /\.listen\(|'redis-server'/,
  /** Any other file asks for a process of its own with the comment. */
  isolation: /^\/\/ @isolated\b|\bvi\.(mock|doMock|hoisted|resetModules|stub\w+|useFakeTimers)\(|setFlagsFromString\(/m,
};

/** The text of a test file, and of every helper under `test` that it imports, directly or not. */
function textWithHelpers(file: string): string {
  const paths = new Set([file]);
  let all = '';
  for (const path of paths) {
    const text = readFileSync(path, 'utf8');
    for (const [, target] of text.matchAll(/^(?:import|export|\}) .*'(\.[^']+\.ts)';$/gm)) {
      const helper = join(dirname(path), target);
      if (helper.startsWith(TESTS)) paths.add(helper);
    }
    all += text;
  }
  return all;
}

/** Every test file, by its path from the root of the project. */
export function testFiles(folder = TESTS): { path: string; isQuick: boolean; isIsolated: boolean }[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = join(folder, entry.name);
    if (entry.isDirectory()) return entry.name === 'node_modules' ? [] : testFiles(file);
    if (!file.endsWith('.test.ts')) return [];
    const text = textWithHelpers(file);
    return {
      path: relative(dirname(TESTS), file).replaceAll(sep, '/'),
      isQuick: !NEEDS.browser.test(text) && !NEEDS.server.test(text),
      isIsolated: NEEDS.isolation.test(text),
    };
  });
}
