// The browser's part of a DataTable.

import { mountEach } from './support/mount.ts';
import { takeClipboard } from './table/clipboard.ts';
import { liftMenus } from './table/floating.ts';
import { takeKeys } from './table/keys.ts';
import { takePointer } from './table/pointer.ts';
import { dragTitles } from './table/reorder.ts';
import { dragEdges } from './table/resize.ts';
import { Table } from './table/table.ts';

export default function start(): void {
  mountEach('domcast-table-grid', (grid, signal) => {
    if (!(grid instanceof HTMLTableElement)) return;
    const table = new Table(grid, signal);
    for (const part of [takeKeys, takePointer, takeClipboard, dragTitles]) part(table, signal);
    for (const part of [dragEdges, liftMenus]) part(grid, signal);
  });
}
