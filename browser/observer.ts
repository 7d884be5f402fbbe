// Sees what other scripts do to the page.

import { type AnyNode, contentOf, get } from './dom.ts';
import { extensions } from './extensions.ts';
import { runModule } from './loader.ts';
import { idOf, serverNodeOf, wasRegistered } from './nodes.ts';
import { page } from './page.ts';

/** For each attribute that others have changed, the value that the server gave it. A text's data is under null. */
export const serverValues = new WeakMap<Node, Map<string | null, string | null>>();

/** The changes of one turn, and whether a script element made them, which the parser then did not. */
export type Turn = [records: MutationRecord[], byScript: boolean];

/** All the turns until the page is adopted. From then on, those that the `others` module has yet to read. */
export const turns: Turn[] = [];

export function holdsServerNode(node: Node): boolean {
  if (serverNodeOf(node)) return true;
  for (const child of get(node, 'childNodes')) if (holdsServerNode(child)) return true;
  return false;
}

/** Whether a node that left its parent was the server's, and has not just been put where the server has it. */
function isDisplaced(node: AnyNode): boolean {
  const parent = serverNodeOf(node)?.parent;
  if (parent) return contentOf(parent.node) !== get(node, 'parentNode');
  // Searching the rows that the server has cleared would take half as long as removing them.
  return !wasRegistered(node) && holdsServerNode(node);
}

function isMeddling({ type, target, attributeName, removedNodes }: MutationRecord): boolean {
  if (type === 'childList') return [...removedNodes].some(isDisplaced);
  const isMergeable = attributeName === null || attributeName === 'class' || attributeName === 'style';
  return isMergeable && idOf(target) > 0;
}

/** A page whose nodes all stay where the server put them never loads the module that finds them. */
export function readTurn(turn: Turn): void {
  if (extensions.$others) extensions.$others.$read(turn[0]);
  else if (!page.$adopted) turns.push(turn);
  // Fetched at once, so that the next frame will hardly have to wait for it.
  else if (turn[0].some(isMeddling) && turns.push(turn) === 1) runModule('others');
}

function takeRecords(records: MutationRecord[]): void {
  if (!records.length) return;
  const byScript = !!get(document, 'currentScript');
  for (const { type, target, attributeName, oldValue } of records) {
    // The parser adds to a text as more of it arrives.
    if (type === 'childList' || !(attributeName || byScript || idOf(target))) continue;
    const values = serverValues.get(target) ?? new Map();
    serverValues.set(target, values);
    if (!values.has(attributeName)) values.set(attributeName, oldValue);
  }
  readTurn([records, byScript]);
}

const observer = new MutationObserver(takeRecords);
observer.observe(document, { subtree: true, childList: true, attributeOldValue: true, characterDataOldValue: true });

/** Takes in the changes so far, except those that the script has just made itself. */
export function observe(isOwn?: (record: MutationRecord) => boolean): void {
  takeRecords(observer.takeRecords().filter((record) => !isOwn?.(record)));
}
