// Does what a text field would have done with a key that was pressed before the field was there.

import { hasControl, isCharacter, isShortcut, type Key } from './keys.ts';

/** The selection runs from `anchor` to `caret`, in either direction. */
export interface Draft {
  text: string;
  anchor: number;
  caret: number;
}

export const draftOf = (text: string): Draft => ({ text, anchor: text.length, caret: text.length });

export function typeKey(draft: Draft, event: Key): Draft {
  const { text, anchor, caret } = draft;
  const [start, end] = [Math.min(anchor, caret), Math.max(anchor, caret)];
  const before = caret - (/.$/su.exec(text.slice(0, caret).slice(-2))?.[0].length ?? 0);
  const after = caret + (/^./su.exec(text.slice(caret))?.[0].length ?? 0);
  const replace = (from: number, to: number, added: string): Draft => ({
    ...draftOf(text.slice(0, from) + added),
    text: text.slice(0, from) + added + text.slice(to),
  });
  if (isShortcut(event, 'a')) return { ...draftOf(text), anchor: 0 };
  if (isCharacter(event)) return replace(start, end, event.key);
  if (event.key === 'Backspace') return replace(start < end ? start : before, end, '');
  if (event.key === 'Delete') return replace(start, start < end ? end : after, '');
  const collapses = start < end && !event.shiftKey;
  const goal = new Map([
    ['ArrowLeft', collapses ? start : before],
    ['ArrowRight', collapses ? end : after],
    ['Home', 0],
    ['End', text.length],
  ]).get(event.key);
  if (goal === undefined || (hasControl(event) && event.key.startsWith('Arrow'))) return draft;
  return { text, anchor: event.shiftKey ? anchor : goal, caret: goal };
}
