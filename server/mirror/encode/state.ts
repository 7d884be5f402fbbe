import { idOf } from '../../dom/index.ts';
import { isEditable, opaqueHost } from '../controls/editable.ts';
import type { BrowserNeeds } from '../needs.ts';
import type { NodeTable } from '../node-table.ts';
import type { Changes } from './changes.ts';

/** A document, and what its browsers know of it. */
export interface EncoderState {
  readonly document: Document;
  readonly table: NodeTable;
  readonly needs: BrowserNeeds;
}

/** Whether browsers have this node. It may have been removed, or even taken to another document, since it changed. */
export const isKnown = ({ document }: EncoderState, node: Node): boolean =>
  idOf(node) !== 0 && (node.ownerDocument ?? node) === document;

/** Whether a change inside `parent` is sent as it is. In an editable element it becomes a write of the whole text. */
export function isSentAsIs(state: EncoderState, changes: Changes, parent: Node | null): boolean {
  const host = state.needs.hasOpaque ? opaqueHost(parent) : undefined;
  if (host && isEditable(host)) changes.control(host);
  return !host;
}
