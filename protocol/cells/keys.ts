// What keys mean among cells, for the browser and the server alike.

export type Modifiers = Pick<KeyboardEvent, 'shiftKey' | 'ctrlKey' | 'altKey' | 'metaKey'>;
export type Key = Modifiers & Pick<KeyboardEvent, 'key'>;

/** As plain data, which an event is not. */
export const modifiersOf = ({ shiftKey, ctrlKey, altKey, metaKey }: Modifiers): Modifiers => ({
  shiftKey,
  ctrlKey,
  altKey,
  metaKey,
});

/** Control, or Command on a Mac. */
export const hasControl = (event: Modifiers): boolean => event.ctrlKey || event.metaKey;

/** Whether a key types a character. Windows reports AltGr as Control and Alt together. */
export const isCharacter = (event: Key): boolean =>
  /^.$/u.test(event.key) && !event.metaKey && (!event.ctrlKey || event.altKey);

/** Whether a key is Control or Command with a letter. */
export const isShortcut = (event: Key, letter: string): boolean =>
  hasControl(event) && !event.altKey && event.key.toLowerCase() === letter;

export function historyKey(event: Key): 'undo' | 'redo' | undefined {
  if (isShortcut(event, 'z')) return event.shiftKey ? 'redo' : 'undo';
  return isShortcut(event, 'y') ? 'redo' : undefined;
}

/** A step that reaches the edge of any table. */
export const FAR = 2 ** 48;

export type Step = [rows: number, columns: number];

/** How far a key moves the cursor, if `page` rows are in view. */
export function stepOf(event: Key, page: number): Step | undefined {
  if (event.altKey) return undefined;
  const toEdge = hasControl(event) ? FAR : 0;
  return new Map<string, Step>([
    ['ArrowUp', [-1, 0]],
    ['ArrowDown', [1, 0]],
    ['ArrowLeft', [0, -1]],
    ['ArrowRight', [0, 1]],
    ['PageUp', [-page, 0]],
    ['PageDown', [page, 0]],
    ['Home', [-toEdge, -FAR]],
    ['End', [toEdge, FAR]],
  ]).get(event.key);
}

/** Where a key that saves an edit takes the cursor. Undefined for a key that belongs to the field. */
export function stepOutOfEdit({ key, shiftKey }: Key): Step | undefined {
  const onward = shiftKey ? -1 : 1;
  return new Map<string, Step>([
    ['Enter', [onward, 0]],
    ['Tab', [0, onward]],
    ['ArrowUp', [-1, 0]],
    ['ArrowDown', [1, 0]],
  ]).get(key);
}

export const endsEdit = (event: Key): boolean => event.key === 'Escape' || stepOutOfEdit(event) !== undefined;
