import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const server = fileURLToPath(new URL('./server', import.meta.url));

const OTHER_BROWSERS = ['firefox', 'webkit'];
const IN_EVERY_BROWSER = 'test/browser/{mirror-property,trees,events,typing,controls,shared,others,reconnect}.test.ts';

export default defineConfig(({ mode }) => ({
  resolve: {
    alias: [
      { find: /^domcast$/, replacement: `${server}/index.ts` },
      { find: /^domcast\/(\w+)$/, replacement: `${server}/$1/index.ts` },
    ],
  },
  test: {
    include: [OTHER_BROWSERS.includes(mode) ? IN_EVERY_BROWSER : 'test/**/*.test.ts'],
    exclude: ['**/node_modules/**'],
    env: OTHER_BROWSERS.includes(mode) ? { TEST_BROWSER: mode } : {},
    // Most tests wait on a browser or a socket, so even two cores have room for two files at once.
    maxWorkers: Math.max(2, Math.floor(availableParallelism() / 2)),
    testTimeout: 120_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 15_000, interval: 20 } },
  },
}));
