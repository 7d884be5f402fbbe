// The declared actions that mean something with no screen and no clipboard, for domcast/testing.

import { startClear } from '../modules/actions/clear.ts';
import { startConfirm } from '../modules/actions/confirm.ts';

startConfirm();
startClear();
