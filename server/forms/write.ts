import { isElement, isHtml, isNode, wasPassword } from '../dom/index.ts';
import { invalid } from './fields.ts';

const CONTROLS = 'input,option,textarea';

/** Puts the controls' values, ticks and choices into their markup, where `serialize` finds them. Passwords stay out. */
export function writeControlValues(root: Document | DocumentFragment | Element): void {
  if (!isNode(root) || !root.querySelectorAll)
    throw invalid(`writeControlValues takes a document or an element, but got ${String(root)}.`);
  const controls = [...(isElement(root) ? [root] : []), ...root.querySelectorAll(CONTROLS)];
  // All is read first, since a new default on one radio button or option changes its neighbours.
  for (const write of controls.map(writerFor)) write?.();
}

function writerFor(control: Element): (() => unknown) | undefined {
  if (isHtml(control, 'option')) {
    const { selected } = control;
    return () => control.toggleAttribute('selected', selected);
  }
  if (isHtml(control, 'input') && ['checkbox', 'radio'].includes(control.type)) {
    const { checked } = control;
    return () => control.toggleAttribute('checked', checked);
  }
  if (!isHtml(control, 'input') && !isHtml(control, 'textarea')) return undefined;
  const { type, value, defaultValue } = control;
  const isSecret = type === 'password' || type === 'file' || wasPassword(control);
  return isSecret || value === defaultValue ? undefined : () => Object.assign(control, { defaultValue: value });
}
