import { childElementAt, parseDocument } from '../../dom/index.ts';
import { BrowserNeeds } from '../needs.ts';
import { NodeTable } from '../node-table.ts';
import { Batch } from './batch.ts';
import { Changes } from './changes.ts';
import { Texts } from './content-encoder.ts';
import { Operations } from './operations.ts';
import { Patterns } from './patterns.ts';
import { readSubtree } from './subtree.ts';
import { TreeEncoder } from './tree-encoder.ts';

const COMMON_MARKUP = `<table>${'<tr><th></th><td></td></tr>'.repeat(200)}</table>
  <ul><li><a></a><span></span><b></b><img></li></ul><div><p><label><input></label><button></button></p></div>`;

/**
 * One object of each kind that a change makes and soon drops. When a quiet server collects the last object of a class,
 * V8 forgets that class's layout, and throws away all the code that it had optimised for it. The next large change
 * was measured to take three times as long without these.
 */
export function makeWarmObjects(): unknown[] {
  const document = parseDocument(COMMON_MARKUP);
  childElementAt(document.querySelector('tbody')!, 20);
  const state = { document, table: new NodeTable(), needs: new BrowserNeeds() };
  const item = document.querySelector('li')!;
  const batch = new Batch(item, readSubtree(item, state.needs), state.needs);
  const encoder = new TreeEncoder(state, new Patterns(), new Changes(), new Operations());
  return [document.createEvent('PointerEvent'), batch, encoder, new Texts()];
}
