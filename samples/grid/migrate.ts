// The first version of the grid kept its changes in a topic. This reads them, for a room that has no state yet.

import type { App } from 'domcast';
import { countries } from './countries.ts';
import { apply, type Change, type Sheet } from './sheet.ts';

type Entry = { id: string; change: Change };
/** The sheet as it stood just after the entry that `after` names. */
type Checkpoint = { after: string; value: Sheet };

/** With nothing in the topic, this is the first sheet. */
export async function sheetFromTopic(app: App): Promise<Sheet> {
  let start = countries;
  let entries: Entry[] = [];
  for (const message of await app.topic<Entry | Checkpoint>('grid', { history: 200 }).history()) {
    if ('change' in message) {
      entries.push(message);
      continue;
    }
    const covered = entries.findIndex(({ id }) => id === message.after) + 1;
    if (covered > 0) [start, entries] = [message.value, entries.slice(covered)];
  }
  return entries.reduce((sheet, { change }) => apply(sheet, change), start);
}
