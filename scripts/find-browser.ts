import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

/** The path of the first of these programs that is on PATH. */
export function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/** `CHROME_PATH`, else a Chromium on PATH, else the one that Playwright downloaded. */
export function findChromium(): string | undefined {
  const downloaded = chromium.executablePath();
  return (
    process.env.CHROME_PATH ||
    findProgram('chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable') ||
    (existsSync(downloaded) ? downloaded : undefined)
  );
}
