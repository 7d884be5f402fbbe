import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const server = fileURLToPath(new URL('./server', import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^domcast$/, replacement: `${server}/index.ts` },
      { find: /^domcast\/(\w+)$/, replacement: `${server}/$1/index.ts` },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['**/node_modules/**'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 15_000, interval: 20 } },
  },
});
