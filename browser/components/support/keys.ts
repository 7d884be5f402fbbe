import { isCharacter, isShortcut, type Key } from '../../../protocol/cells/keys.ts';

/** Whether a key is one that a component with a cursor acts on, so that the page must not scroll or select for it. */
export function isTaken(event: Key): boolean {
  if (/^(Arrow|Page|Home$|End$|Enter$|F2$| $)/.test(event.key)) return !event.altKey;
  return isCharacter(event) || isShortcut(event, 'a');
}
