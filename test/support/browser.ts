import { firefox } from 'playwright-core';
import { findProgram } from '../../scripts/find-browser.ts';
import { launchChromium } from './chromium.ts';

export const isFirefox = process.env.TEST_BROWSER === 'firefox';
const isWebKit = process.env.TEST_BROWSER === 'webkit';
export const isChromium = !isFirefox && !isWebKit;

/**
 * Chromium, or with `TEST_BROWSER=firefox` a stock Firefox, driven through WebDriver BiDi. playwright-core is held at
 * 1.64 for this: later ones need `emulation.setMediaFeaturesOverride`, which Firefox ESR 153 lacks.
 * With `TEST_BROWSER=webkit` it is WebKitGTK, behind an adapter that has the common part of Playwright's API.
 */
export async function launchBrowser() {
  if (isWebKit) return (await import('./webkit/browser.ts')).launchWebKit();
  if (!isFirefox) return launchChromium();
  return firefox.launch({
    channel: 'moz-firefox',
    executablePath: process.env.FIREFOX_PATH || findProgram('firefox-esr', 'firefox'),
    // The tests use 127.0.0.1 alone.
    firefoxUserPrefs: { 'network.dns.disabled': true },
  });
}
