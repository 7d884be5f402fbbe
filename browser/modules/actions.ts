// What markup can ask the browser to do at once, because a round trip would come too late.

import type { Core } from '../core.ts';
import { startClear } from './actions/clear.ts';
import { startConfirm } from './actions/confirm.ts';
import { startCopy } from './actions/copy.ts';
import { startFollow } from './actions/follow.ts';

let started = false;

export default function start(core: Core): void {
  if (started) return;
  started = true;
  // First, since a declined click must not copy.
  startConfirm(core);
  startCopy(core);
  startClear(core);
  startFollow();
}
