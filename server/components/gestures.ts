// What keys and clicks mean in every component that has a selection.

export type SelectionMode = 'none' | 'single' | 'multiple';
export const SELECTION_MODES: readonly SelectionMode[] = ['none', 'single', 'multiple'];

/** Control, or Command on a Mac. */
export const hasControl = (event: KeyboardEvent | MouseEvent): boolean => event.ctrlKey || event.metaKey;

/** Whether a key types a character. Windows reports AltGr as Control and Alt together. */
export const isCharacter = (event: KeyboardEvent): boolean =>
  /^.$/u.test(event.key) && !event.metaKey && (!event.ctrlKey || event.altKey);

export const isSelectAll = (event: KeyboardEvent): boolean =>
  hasControl(event) && !event.altKey && event.key.toLowerCase() === 'a';
