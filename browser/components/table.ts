// The browser's part of a DataTable.

import { mountEach } from './support/mount.ts';
import { guideKeys } from './table/keys.ts';
import { dragEdges } from './table/resize.ts';
import { followView } from './table/view.ts';

export default function start(): void {
  mountEach('domcast-table-grid', (grid, signal) => {
    if (grid instanceof HTMLTableElement) for (const part of [followView, guideKeys, dragEdges]) part(grid, signal);
  });
}
