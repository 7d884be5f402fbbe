// Obtains a Chromium for the tests if there is none: Debian's package when root, and otherwise Playwright's download.

import { execSync } from 'node:child_process';
import { findChromium, findProgram } from './find-browser.ts';

if (!findChromium()) {
  const command =
    process.getuid?.() === 0 && findProgram('apt-get')
      ? 'apt-get update && apt-get install --yes --no-install-recommends chromium fonts-liberation'
      : 'npx playwright-core install chromium';
  console.log(`The tests need Chromium, and none is at CHROME_PATH or on PATH. Running: ${command}`);
  execSync(command, { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } });
}
