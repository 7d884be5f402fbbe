/** Control state as the mirror reads and writes it. Nothing here calls the hooks. */
import { attr, hasAttr } from '../core/attributes.ts';
import { extrasOf } from '../core/extras.ts';
import { HTML } from '../core/names.ts';
import type { DomDocument } from '../nodes/document.ts';
import type { DomElement } from '../nodes/element.ts';
import { staticList } from '../query/collections.ts';
import { type CustomData, dataOf, writeData } from './control-data.ts';
import { inputType, isChecked, modeOf, sanitize, textValue } from './input-value.ts';
import { clearIndeterminate } from './properties.ts';
import { setChecked } from './radio.ts';
import { choose, chosenByMarkup, selectedOptionsOf, selectOf } from './select-state.ts';

type State = string | boolean | readonly DomElement[];

function kindOf(element: DomElement): 'text' | 'check' | 'select' | 'hidden' | undefined {
  const { namespaceURI, localName } = element.tag;
  if (namespaceURI !== HTML) return undefined;
  if (localName !== 'input') return localName === 'textarea' ? 'text' : localName === 'select' ? 'select' : undefined;
  const type = inputType(element);
  const mode = modeOf(type);
  return mode === 'value' ? 'text' : mode === 'default/on' ? 'check' : type === 'hidden' ? 'hidden' : undefined;
}

export function readControl(element: DomElement): State | undefined {
  const kind = kindOf(element);
  if (kind === 'text') return textValue(element);
  if (kind === 'check') return isChecked(element);
  if (kind === 'select') return selectedOptionsOf(element);
  return kind && (attr(element, 'value') ?? '');
}

export function isControlDirty(element: DomElement): boolean {
  if (!element.extras?.control) return false;
  const { value, checked, chosen, dirty, custom } = dataOf(element);
  if (custom) return true;
  const kind = kindOf(element);
  if (kind === 'check') return Boolean(dirty) || (checked !== undefined && checked !== hasAttr(element, 'checked'));
  if (kind !== 'select' || !chosen) return kind === 'text' && value !== undefined;
  const byMarkup = new Set(chosenByMarkup(element));
  const selected = selectedOptionsOf(element);
  return byMarkup.size !== selected.length || selected.some((option) => !byMarkup.has(option));
}

/** Sets a control as its visitor would. A state of the wrong kind, and an option of another select, are ignored. */
export function setControl(element: DomElement, state: State): void {
  const kind = kindOf(element);
  if (kind === 'text' && typeof state === 'string')
    writeData(element, { value: sanitize(element, state), typed: true });
  else if (kind === 'check' && typeof state === 'boolean') {
    if (inputType(element) === 'checkbox') writeData(element, {}, clearIndeterminate(element));
    setChecked(element, state, true);
  } else if (kind === 'select' && typeof state === 'object') {
    const options = state.filter((option) => option.tag.localName === 'option' && selectOf(option) === element);
    choose(element, [...new Set(options)], true);
  }
}

export function setCustomData(element: DomElement, custom: CustomData): void {
  writeData(element, { custom });
}

export function setSelection(element: DomElement, start: number, end: number, direction = 'forward'): void {
  extrasOf(element).selection = { start: Math.min(start >>> 0, end >>> 0), end: end >>> 0, direction };
}

export function setActiveElement(document: DomDocument, element: DomElement | null): void {
  document.focused = element;
}

export interface FileFacts {
  name: string;
  size: number;
  type: string;
  lastModified: number;
  /** For a file that came in a folder. */
  webkitRelativePath?: string;
}

export function setFiles(input: DomElement, files: readonly FileFacts[]): void {
  extrasOf(input).files = staticList([...files]);
}
