// Loaded once a change comes in parts. The first part shows at once. The rows of the others are built as they come,
// but enter the page together, or the browser would lay the page out again for each part.

import { AFTER, CREATE, MORE, NUMBER } from '../../protocol/operations.ts';
import { call, inert } from '../dom.ts';
import type { ServerNode } from '../nodes.ts';
import { extensions, page, placeFor } from './shared/core.ts';

/** These need no node to be in the page. */
const BUILDING: number[] = [AFTER, CREATE, MORE, NUMBER];

const waiting = inert.createDocumentFragment();
let lastWaiting: ServerNode | undefined;

function show(): void {
  if (!lastWaiting) return;
  const [parent, before] = placeFor(lastWaiting);
  lastWaiting = undefined;
  call(parent, 'insertBefore', waiting, before);
}

extensions.$parts ??= {
  $before(code) {
    if (!BUILDING.includes(code)) show();
  },
  $keep(nodes, after, last) {
    if (after !== lastWaiting) show();
    waiting.append(nodes);
    lastWaiting = last;
  },
};

export default function parts(): void {
  if (!page.$unfinished) show();
}
