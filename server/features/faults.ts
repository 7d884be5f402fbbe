import type { ReceivedNote } from '../../protocol/modules.ts';
import type { Visit } from '../session/visit.ts';
import { assetFileIn } from './assets/asset.ts';
import type { Feature } from './feature.ts';

/** Anyone can send these, so one visit can add only so much to the log. */
const MOST_FAULTS = 20;
const LONGEST_FAULT = 500;

const counts = new WeakMap<Visit, number>();

/** Logs an error that the script has caught in the browser. */
function takeFault(visit: Visit, [text]: ReceivedNote<'fault'>): void {
  const count = counts.get(visit) ?? 0;
  if (typeof text !== 'string' || count === MOST_FAULTS) return;
  counts.set(visit, count + 1);
  visit.log.warn({ fault: text.slice(0, LONGEST_FAULT), file: assetFileIn(text) }, 'A script failed in the browser.');
}

export const faults: Feature = { notes: { fault: takeFault } };
