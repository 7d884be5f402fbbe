// What is pasted or dropped. A browser gives it only while the event is being dispatched, so it is kept on the event.

import { TRANSFER_FIELD } from '../../protocol/messages.ts';
import { listen } from '../dom.ts';
import { page } from './shared/core.ts';

type Transferring = Event & {
  clipboardData?: DataTransfer;
  dataTransfer?: DataTransfer;
  [TRANSFER_FIELD]?: string[][];
};

function keepTexts(event: Transferring): void {
  const data = event.clipboardData ?? event.dataTransfer;
  if (!data || event[TRANSFER_FIELD]) return;
  let room = page.$messageBytes / 2;
  event[TRANSFER_FIELD] = data.types
    .filter((type) => type !== 'Files')
    .map((type) => [type, data.getData(type)])
    // Markup with pictures in it can be far larger than its text, and must not cost the listener that text.
    .filter((entry) => {
      const size = new Blob([JSON.stringify(entry)]).size;
      if (entry[0] !== 'text/plain' && size > room) return false;
      room -= size;
      return true;
    });
}

// The script's own listener comes first, and sends the event unless it has to wait.
listen('domcast:send', ({ detail }: CustomEvent<Event>) => /^(paste|drop)$/.test(detail.type) && keepTexts(detail));
for (const type of ['paste', 'drop']) listen(type, (event) => keepTexts(event));
