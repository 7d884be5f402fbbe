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

const CONTROL =
  'a[href], area[href], button, input, select, textarea, label, summary, audio[controls], video[controls], ' +
  '[contenteditable]:not([contenteditable=false i]), [tabindex], [role=button], [role=link], [role=checkbox], [role=switch]';

/** What a designer's pattern has in these places is the component's own, whatever element it is. */
const PART = '[role=row], [role=gridcell], [role=columnheader], [role=rowheader], [role=treeitem], .domcast-node';

/** Whether an event's target is in a control of its own, below `container`. Any custom element may be one. */
export function isInControl(target: Element, container: Element): boolean {
  let found = false;
  for (let at: Element | null = target; at && at !== container; at = at.parentElement) {
    // A tree's handle and icon are the tree's, with all that is in them.
    if (at.matches('.domcast-handle, .domcast-icon')) found = false;
    else found ||= (at.localName.includes('-') || at.matches(CONTROL)) && !at.matches(PART);
  }
  return found;
}
