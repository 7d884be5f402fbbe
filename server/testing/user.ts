// What a user's hand does to a document, and the events that a browser fires for it.

import { DomcastError } from '../index.ts';

const windowOf = (element: Element): Window & typeof globalThis => element.ownerDocument.defaultView!;

const FOCUSABLE = 'a[href], button, input, select, textarea, summary, [tabindex], [contenteditable]';
const MODIFIERS = ['Alt', 'Control', 'Meta', 'Shift'];
const BUBBLING = { bubbles: true, cancelable: true };

const refuse = (selector: string, reason: string): DomcastError =>
  new DomcastError('TEST_ACTION_REFUSED', `A user could not do that to "${selector}": ${reason}.`);

/** The first element that matches, if a user could reach it. */
export function reach(document: Document, selector: string): HTMLElement {
  const element = document.querySelector<HTMLElement>(selector);
  if (!element) throw new DomcastError('TEST_NO_MATCH', `Nothing in the page matches "${selector}".`);
  const modal = [...document.querySelectorAll('dialog:modal')].at(-1);
  if (element.closest(':disabled:not(fieldset)')) throw refuse(selector, 'it is disabled');
  if (element.closest('[hidden], dialog:not([open])')) throw refuse(selector, 'it is hidden');
  if (modal ? !modal.contains(element) : element.closest('[inert]'))
    throw refuse(selector, 'it is inert, or behind a modal dialog');
  return element;
}

function focus(element: HTMLElement): void {
  const { FocusEvent } = windowOf(element);
  const before = element.ownerDocument.activeElement;
  const next = element.closest<HTMLElement>(FOCUSABLE);
  if (!next || next === before) return;
  const fire = (target: Element, types: string[], relatedTarget: Element | null): void => {
    for (const [index, type] of types.entries())
      target.dispatchEvent(new FocusEvent(type, { bubbles: index > 0, relatedTarget }));
  };
  const left = before === element.ownerDocument.body ? null : before;
  next.focus();
  if (left) fire(left, ['blur', 'focusout'], next);
  fire(next, ['focus', 'focusin'], left);
}

/** Returns the link that a browser would now follow, if any. */
export function click(element: HTMLElement): string | undefined {
  const { MouseEvent, PointerEvent } = windowOf(element);
  const press = (phase: 'down' | 'up'): void => {
    element.dispatchEvent(new PointerEvent(`pointer${phase}`, { ...BUBBLING, pointerType: 'mouse' }));
    element.dispatchEvent(new MouseEvent(`mouse${phase}`, { ...BUBBLING, detail: 1 }));
  };
  press('down');
  focus(element);
  press('up');
  const event = new PointerEvent('click', { ...BUBBLING, detail: 1, pointerType: 'mouse' });
  const href = element.closest('a[href]')?.getAttribute('href');
  return element.dispatchEvent(event) && href && !href.startsWith('#') ? href : undefined;
}

function fireKey(element: HTMLElement, type: string, init: KeyboardEventInit): boolean {
  return element.dispatchEvent(new (windowOf(element).KeyboardEvent)(type, { ...BUBBLING, ...init }));
}

function fireChange(element: Element, ...types: string[]): void {
  for (const type of types) element.dispatchEvent(new (windowOf(element).Event)(type, { bubbles: true }));
}

export function type(element: HTMLElement, selector: string, text: string, replace: boolean): void {
  const { HTMLInputElement, HTMLTextAreaElement, InputEvent } = windowOf(element);
  const field = element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement ? element : undefined;
  if (
    field
      ? field.readOnly || /^(hidden|checkbox|radio|file|submit|reset|button|image)$/.test(field.type)
      : !element.isContentEditable
  ) {
    throw refuse(selector, 'it takes no text');
  }
  const edit = (value: string, inputType: string, data: string | null): void => {
    if (field) field.value = field.maxLength >= 0 ? value.slice(0, field.maxLength) : value;
    else element.textContent = value;
    element.dispatchEvent(new InputEvent('input', { bubbles: true, inputType, data }));
  };
  focus(element);
  if (replace) edit(text, 'insertReplacementText', text);
  else {
    // Kept apart from the value, which is empty while a number or a date is half typed.
    let typed = field?.value ?? element.textContent ?? '';
    for (const key of text) {
      if (fireKey(element, 'keydown', { key })) {
        typed += key;
        edit(typed, 'insertText', key);
      }
      fireKey(element, 'keyup', { key });
    }
  }
  if (field) fireChange(field, 'change');
}

export function select(element: HTMLElement, selector: string, wanted: string[]): void {
  if (!(element instanceof windowOf(element).HTMLSelectElement)) throw refuse(selector, 'it is not a <select>');
  const options = [...element.options].filter((option) => !option.disabled);
  const chosen = wanted.map((text) => {
    const option = options.find(({ value }) => value === text) ?? options.find(({ label }) => label === text);
    if (option) return option;
    throw refuse(selector, `it has no option "${text}", only ${options.map(({ value }) => `"${value}"`).join(', ')}`);
  });
  focus(element);
  element.selectedIndex = -1;
  for (const option of chosen) option.selected = true;
  fireChange(element, 'input', 'change');
}

export function submit(element: HTMLElement, selector: string): void {
  const form = element.closest('form');
  if (!form) throw refuse(selector, 'it is not a form, or in one');
  const invalid = form.noValidate ? null : form.querySelector<HTMLInputElement>(':is(input, select, textarea):invalid');
  if (invalid)
    throw refuse(selector, `its field "${invalid.name || invalid.id}" is not valid (${invalid.validationMessage})`);
  form.requestSubmit();
}

/** `chord` is a key's name after any modifiers, such as `Control+Enter`. Returns the link to follow, if any. */
export function press(element: HTMLElement, chord: string): string | undefined {
  const modifiers = chord.split(/\+(?=.)/);
  const key = modifiers.pop()!;
  const unknown = modifiers.find((name) => !MODIFIERS.includes(name));
  if (unknown !== undefined) {
    throw new DomcastError('ARGUMENT_INVALID', `"${unknown}" in "${chord}" is not one of ${MODIFIERS.join(', ')}.`);
  }
  const [altKey, ctrlKey, metaKey, shiftKey] = MODIFIERS.map((name) => modifiers.includes(name));
  const init = { key, altKey, ctrlKey, metaKey, shiftKey };
  focus(element);
  const goesOn = fireKey(element, 'keydown', init);
  fireKey(element, 'keyup', init);
  if (!goesOn) return undefined;
  const { form } = element instanceof windowOf(element).HTMLInputElement ? element : { form: null };
  if (key === 'Enter' && element.matches('a[href], button, summary')) return click(element);
  if (key === ' ' && element.matches('button, summary, [type=checkbox], [type=radio]')) return click(element);
  if (key === 'Enter' && form) {
    const button = form.querySelector<HTMLElement>('button:not([type]), [type=submit]');
    if (button) button.click();
    else form.requestSubmit();
  }
  const dialog = key === 'Escape' ? element.closest<HTMLDialogElement>('dialog:modal') : null;
  if (dialog?.dispatchEvent(new Event('cancel', { cancelable: true }))) {
    dialog.close();
    dialog.dispatchEvent(new Event('close'));
  }
  return undefined;
}
