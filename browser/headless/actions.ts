// The declared actions that mean something with no screen and no clipboard, for domcast/testing.

import type { Core } from '../core.ts';
import { startClear } from '../modules/actions/clear.ts';
import { startConfirm } from '../modules/actions/confirm.ts';

let started = false;

export default function start(core: Core): void {
  if (started) return;
  started = true;
  startConfirm(core);
  startClear(core);
}
