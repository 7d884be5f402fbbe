// How markup can show the state that a control has been given.

import { isControlDirty, isHtml, isText, type Name, nameOf, readControl } from '../../dom/index.ts';

const VALUE = nameOf(null, 'value');
const CHECKED = nameOf(null, 'checked');
const SELECTED = nameOf(null, 'selected');

export function shownAttribute(element: Element): [name: Name, value: string | null] | undefined {
  if (isHtml(element, 'option')) {
    const select = element.closest('select');
    return select && isControlDirty(select) ? [SELECTED, element.selected ? '' : null] : undefined;
  }
  if (!isHtml(element, 'input') || !isControlDirty(element) || element.type === 'password') return undefined;
  const state = readControl(element);
  if (typeof state === 'boolean') return [CHECKED, state ? '' : null];
  return typeof state === 'string' ? [VALUE, state] : undefined;
}

export function shownText(element: Element): string | undefined {
  const shows = isHtml(element, 'textarea') && isControlDirty(element) && [...element.childNodes].every(isText);
  return shows ? element.value : undefined;
}
