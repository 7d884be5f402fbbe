// What markup can ask the browser to do at once, because a round trip would come too late.

import { startClear } from './actions/clear.ts';
import { startConfirm } from './actions/confirm.ts';
import { startCopy } from './actions/copy.ts';
import { startFollow } from './actions/follow.ts';

// First, since a declined click must not copy.
startConfirm();
startCopy();
startClear();
startFollow();
