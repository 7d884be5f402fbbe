import { assetFileIn } from '../features/assets/asset.ts';
import type { Visit } from './visit.ts';

/** Anyone can send these, so one visit can add only so much to the log. */
const MOST_FAULTS = 20;
const LONGEST_FAULT = 500;

const counts = new WeakMap<Visit, number>();

/** Logs an error that the script has caught in the browser. */
export function takeFault(visit: Visit, [text]: unknown[]): void {
  const count = counts.get(visit) ?? 0;
  if (typeof text !== 'string' || count === MOST_FAULTS) return;
  counts.set(visit, count + 1);
  visit.log.warn({ fault: text.slice(0, LONGEST_FAULT), file: assetFileIn(text) }, 'A script failed in the browser.');
}
