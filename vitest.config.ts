import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';
import { testFiles } from './test/support/kinds.ts';

const server = fileURLToPath(new URL('./server', import.meta.url));

/** These modes run the mirror, form and reconnect tests again: in another browser, or with WebSockets blocked. */
const VARIANTS: Record<string, Record<string, string>> = {
  firefox: { TEST_BROWSER: 'firefox' },
  webkit: { TEST_BROWSER: 'webkit' },
  http: { TEST_LINK: 'http' },
};
const IN_EVERY_VARIANT =
  /^test\/browser\/(meddler|mirror-property|trees|events|typing|controls|shared|others|reconnect)\.test/;

/** Files share a worker, with its modules and its browser, unless they need a process of their own. */
function project(mode: string, isolate: boolean): TestProjectInlineConfiguration {
  const env = VARIANTS[mode];
  const files = testFiles()
    .filter(({ isIsolated }) => isIsolated === isolate)
    .filter(({ path, isQuick }) => (env ? IN_EVERY_VARIANT.test(path) : isQuick || mode !== 'quick'));
  return {
    resolve: {
      alias: [
        { find: /^domcast$/, replacement: `${server}/index.ts` },
        { find: /^domcast\/(\w+)$/, replacement: `${server}/$1/index.ts` },
      ],
    },
    test: {
      name: isolate ? 'isolated' : 'shared',
      isolate,
      include: files.map(({ path }) => path),
      setupFiles: isolate ? [] : ['test/support/leaks.ts'],
      env,
      testTimeout: 120_000,
      hookTimeout: 60_000,
      expect: { poll: { timeout: 15_000, interval: 20 } },
    },
  };
}

export default defineConfig(({ mode }) => ({
  test: {
    projects: [project(mode, false), project(mode, true)],
    // Most tests wait on a browser or a socket, so even two cores have room for two files at once.
    maxWorkers: Math.max(2, Math.floor(availableParallelism() / 2)),
  },
}));
