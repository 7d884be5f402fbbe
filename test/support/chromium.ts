import { chromium } from 'playwright-core';
import { findChromium } from '../../scripts/find-browser.ts';

const UNWANTED = [
  // Each new window would start processes for an address bar that nobody sees, which doubles a test's time.
  'WebUIOmniboxPopup,WebUIOmniboxAimPopup,PreloadTopChromeWebUI,SpareRendererForSitePerProcess',
  // The flag replaces Playwright's own, so these repeat what it needs.
  'AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,HttpsUpgrades,MediaRouter,PaintHolding,Translate,OptimizationHints',
].join();

/** Starts a headless Chromium that can reach loopback and nothing else. */
export function launchChromium(options = {}) {
  return chromium.launch({
    executablePath: findChromium(),
    args: [
      '--disable-gpu',
      `--disable-features=${UNWANTED}`,
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1',
    ],
    ...options,
  });
}
