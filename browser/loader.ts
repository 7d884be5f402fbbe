// Loads the parts of the script that only some pages need.

import { reportFault } from './faults.ts';
import { page, sibling } from './page.ts';

const RETRY_MS = 1000;
/** How often a module may fail to arrive while the server is within reach. */
const TRIES = 3;

/** A browser remembers that an address failed to load, so each new try has an address of its own. */
const failures: Record<string, number> = {};

/** Each browser words this differently, but always as a TypeError about the import. */
const isUnfetched = (error: unknown): boolean => error instanceof TypeError && /import/i.test(error.message);

/** Loads a module and runs its default export, if any. What that starts is not awaited. A fault is reported. */
export async function runModule(name: string, args: unknown[] = [], tries = TRIES): Promise<void> {
  const fail = (error: unknown): void => reportFault(new Error(`${name}.js: ${error}`, { cause: error }));
  try {
    const module = await import(`${sibling(`${name}.js`)}#${failures[name] ?? 0}`);
    Promise.resolve(module.default?.(...args)).catch(fail);
  } catch (error) {
    if (!isUnfetched(error)) return fail(error);
    failures[name] = (failures[name] ?? 0) + 1;
    if (tries === 1) return fail(error);
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    return runModule(name, args, page.$connected ? tries - 1 : tries);
  }
}

/** Frames wait this long for an application's module, which unlike the script's own they can do without. */
const ASSET_MS = 5000;

/** Runs a module for a frame. An `Asset` that is late is reported, and still runs if it comes. */
export function awaitModule(name: string, args: unknown[]): Promise<void> {
  if (!name.startsWith('assets/')) return runModule(name, args);
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(reportFault(`${name}.js has not loaded in time.`)), ASSET_MS);
    runModule(name, args).then(() => resolve(clearTimeout(timer)));
  });
}
