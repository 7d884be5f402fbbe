// `npm run soak [-- PART…]`. docs/operations.md describes the parts.

import { setMaxListeners } from 'node:events';
import { chat } from './chat.ts';
import { cluster } from './cluster.ts';
import { cuts } from './cuts.ts';
import { held } from './held.ts';
import { hop } from './hop.ts';
import { limits } from './limits.ts';
import { views } from './views.ts';

const PARTS = { cuts, held, chat, cluster, hop, limits, views };
const PART_MS = 10 * 60_000;

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
let failed = false;
for (const name of names) {
  const started = Date.now();
  const ending = new AbortController();
  setMaxListeners(0, ending.signal);
  const late = new Promise((_, reject) => setTimeout(reject, PART_MS, new Error('It took too long.')).unref());
  try {
    if (!Object.hasOwn(PARTS, name)) throw new Error(`The parts are ${Object.keys(PARTS).join(', ')}.`);
    const figures = await Promise.race([PARTS[name](ending.signal), late]);
    console.log(`ok      ${name} (${Math.round((Date.now() - started) / 1000)} s): ${figures}`);
  } catch (error) {
    failed = true;
    console.log(`FAILED  ${name}:`, error);
  }
  ending.abort();
}
process.exit(failed ? 1 : 0);
