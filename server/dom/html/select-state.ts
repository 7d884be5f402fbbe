/** Which options are selected. A select holds that for its options; an option outside one holds its own. */
import { attr, hasAttr } from '../core/attributes.ts';
import { extrasOf } from '../core/extras.ts';
import { splitWords } from '../core/names.ts';
import { elementFrom, nextOf } from '../core/store.ts';
import type { DomElement } from '../nodes/element.ts';
import { integerIn } from '../nodes/reflect.ts';
import { announce, dataOf, writeData } from './control-data.ts';
import { isDisabled, isOneOf } from './form-owner.ts';

/** Any element but these may stand between a select and its options. */
const hidesOptions = (element: DomElement): boolean => isOneOf(element, 'option', 'select', 'datalist', 'hr');

/** The options of a select, or of an element inside one. */
export function* optionsIn(parent: DomElement): Generator<DomElement> {
  for (let child = parent.firstElementChild; child; child = elementFrom(nextOf(child), nextOf)) {
    if (isOneOf(child, 'option')) yield child;
    else if (!hidesOptions(child)) yield* optionsIn(child);
  }
}

export function selectOf(element: DomElement): DomElement | null {
  let parent = element.parentElement;
  while (parent && !hidesOptions(parent)) parent = parent.parentElement;
  return isOneOf(parent, 'select') ? parent : null;
}

/** The select whose options may change when a child comes or goes. It is asked at every insertion, so it is quick. */
export function selectAffected(parent: DomElement, child: DomElement): DomElement | null {
  const outer = parent.tag.localName;
  const inner = child.tag.localName;
  if (outer === 'select') return parent;
  const likely = outer === 'optgroup' || inner === 'option' || inner === 'optgroup';
  return likely && !hidesOptions(parent) ? selectOf(parent) : null;
}

export const optionText = (option: DomElement): string => splitWords(option.textContent!).join(' ');
export const optionValue = (option: DomElement): string => attr(option, 'value') ?? optionText(option);
export const isDropDown = (select: DomElement): boolean =>
  !hasAttr(select, 'multiple') && (integerIn(select, 'size') ?? 1) <= 1;

const marked = (option: DomElement) => hasAttr(option, 'selected');
const selectedAlone = (option: DomElement) => dataOf(option).checked ?? marked(option);

/** Applies the rules: a single select has at most one choice, and a drop-down always has one. */
function settle(select: DomElement, wanted: readonly DomElement[]): readonly DomElement[] {
  if (wanted.length > 0) return hasAttr(select, 'multiple') ? wanted : wanted.slice(-1);
  if (isDropDown(select)) for (const option of optionsIn(select)) if (!isDisabled(option)) return [option];
  return wanted;
}

export const chosenByMarkup = (select: DomElement) => settle(select, [...optionsIn(select)].filter(marked));

/** The chosen options, in the order of their choosing. */
export function chosenOf(select: DomElement): readonly DomElement[] {
  const { chosen } = dataOf(select);
  // Nothing tells the select when a wrapper that holds options leaves another wrapper.
  const present = (option: DomElement) => option.parentNode === select || selectOf(option) === select;
  if (chosen?.every(present)) return chosen;
  const first = settle(select, chosen?.filter(present) ?? [...optionsIn(select)].filter(selectedAlone));
  extrasOf(select).control = { chosen: first };
  return first;
}

/** The chosen options, in tree order. */
export function selectedOptionsOf(select: DomElement): readonly DomElement[] {
  const chosen = chosenOf(select);
  if (chosen.length < 2) return chosen;
  const set = new Set(chosen);
  return [...optionsIn(select)].filter((option) => set.has(option));
}

export function choose(select: DomElement, options: readonly DomElement[], silent = false): void {
  writeData(select, { chosen: hasAttr(select, 'multiple') ? options : options.slice(-1) });
  for (const option of options) writeData(option, { dirty: true });
  if (!silent) announce(select);
}

export function resettle(select: DomElement, wanted = chosenOf(select)): void {
  writeData(select, { chosen: settle(select, wanted) });
}

export function isSelected(option: DomElement): boolean {
  const select = selectOf(option);
  return select ? chosenOf(select).includes(option) : selectedAlone(option);
}

export function setSelected(option: DomElement, selected: boolean): void {
  const select = selectOf(option);
  if (!select) writeData(option, { checked: selected });
  else if (selected === isSelected(option)) writeData(select, {});
  else {
    const others = chosenOf(select).filter((each) => each !== option);
    resettle(select, selected ? [...others, option] : others);
  }
}

/** The options that an element brings to a select, or takes from it. */
const optionsWith = (child: DomElement): DomElement[] =>
  isOneOf(child, 'option') ? [child] : hidesOptions(child) ? [] : [...optionsIn(child)];

export function optionsAdded(select: DomElement, child: DomElement): void {
  const options = optionsWith(child);
  const selected = options.filter(selectedAlone);
  const chosen = chosenOf(select);
  if (selected.length > 0 || (options.length > 0 && chosen.length === 0)) resettle(select, [...chosen, ...selected]);
  // The browser gets only the option's markup, which does not show a choice made by script.
  if (options.some((option) => selectedAlone(option) !== marked(option))) announce(select);
}

export function optionsRemoved(select: DomElement, child: DomElement): void {
  const options = optionsWith(child);
  const { chosen = [] } = dataOf(select);
  for (const option of options) {
    if (chosen.includes(option) !== selectedAlone(option)) writeData(option, { checked: chosen.includes(option) });
  }
  const staying = chosen.filter((option) => !options.includes(option));
  if (options.length > 0 && (staying.length < chosen.length || staying.length === 0)) resettle(select, staying);
}
