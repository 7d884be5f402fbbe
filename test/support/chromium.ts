import { chromium } from 'playwright-core';
import { findChromium } from '../../scripts/find-browser.ts';

/** Starts a headless Chromium that can reach loopback and nothing else. */
export function launchChromium(options = {}) {
  return chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-gpu', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1'],
    ...options,
  });
}
