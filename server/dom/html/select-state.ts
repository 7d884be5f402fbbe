/** Which options are selected. A select holds that for its options; an option outside one holds its own. */
import { attr, hasAttr } from '../core/attributes.ts';
import { extrasOf } from '../core/extras.ts';
import { splitWords } from '../core/names.ts';
import { elementFrom, nextOf } from '../core/store.ts';
import { textOutsideScripts } from '../core/walk.ts';
import type { DomElement } from '../nodes/element.ts';
import { integerIn } from '../nodes/reflect.ts';
import { matchesOf, type Query } from '../query/matches.ts';
import { named } from '../query/search.ts';
import { announce, dataOf, isBorrowing, writeData } from './control-data.ts';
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

const isOption = named('option');

export const optionsQuery = (root: DomElement): Query => ({
  root,
  name: 'options',
  filter: isOption,
  test: (option) => selectOf(option) === root,
});

/** The select whose options may change when a child comes or goes. It is asked at every insertion, so it is quick. */
export function selectAffected(parent: DomElement, child: DomElement): DomElement | null {
  const outer = parent.tag.localName;
  const inner = child.tag.localName;
  if (outer === 'select') return parent;
  const likely = outer === 'optgroup' || inner === 'option' || inner === 'optgroup';
  return likely && !hidesOptions(parent) ? selectOf(parent) : null;
}

export const optionText = (option: DomElement): string => splitWords(textOutsideScripts(option)).join(' ');
export const optionValue = (option: DomElement): string => attr(option, 'value') ?? optionText(option);
export const isDropDown = (select: DomElement): boolean =>
  !hasAttr(select, 'multiple') && (integerIn(select, 'size') ?? 1) <= 1;

const marked = (option: DomElement) => hasAttr(option, 'selected');
const selectedAlone = (option: DomElement) => dataOf(option).checked ?? marked(option);

function firstEnabled(select: DomElement): DomElement | undefined {
  const [first] = optionsIn(select);
  if (!first || !isDisabled(first)) return first;
  const test = (option: DomElement) => selectOf(option) === select && !isDisabled(option);
  return matchesOf({ root: select, name: 'enabled', filter: isOption, test, attributes: ['disabled'] }).at(0);
}

/** Applies the rules: a single select has at most one choice, and a drop-down always has one. */
function settle(select: DomElement, wanted: readonly DomElement[]): readonly DomElement[] {
  if (wanted.length > 0) return hasAttr(select, 'multiple') ? wanted : wanted.slice(-1);
  const first = isDropDown(select) && firstEnabled(select);
  return first ? [first] : wanted;
}

export const chosenByMarkup = (select: DomElement) => settle(select, [...optionsIn(select)].filter(marked));

/**
 * The chosen options. Nothing tells the select when a wrapper that holds options leaves another wrapper, so of several,
 * some may no longer be its own.
 */
export function chosenOf(select: DomElement): Set<DomElement> {
  const { chosen } = dataOf(select);
  const [sole] = chosen?.size === 1 ? chosen : [];
  if (chosen && (!sole || selectOf(sole) === select)) return chosen;
  const first = new Set(settle(select, chosen ? [] : [...optionsIn(select)].filter(selectedAlone)));
  extrasOf(select).control = { chosen: first };
  return first;
}

export function selectedQuery(select: DomElement): Query {
  const chosen = chosenOf(select);
  const test = (option: DomElement) => chosen.has(option) && selectOf(option) === select;
  const search = chosen.size < 2 ? () => [...chosen] : undefined;
  return { root: select, name: 'selected', basis: dataOf(select), filter: isOption, test, search };
}

/** The chosen options, in tree order. */
export function selectedOptionsOf(select: DomElement): readonly DomElement[] {
  const chosen = chosenOf(select);
  return chosen.size < 2 ? [...chosen] : matchesOf(selectedQuery(select)).toArray();
}

export function choose(select: DomElement, options: readonly DomElement[], silent = false): void {
  writeData(select, { chosen: new Set(hasAttr(select, 'multiple') ? options : options.slice(-1)) });
  for (const option of options) writeData(option, { dirty: true });
  if (!silent) announce(select);
}

export function resettle(select: DomElement, wanted: readonly DomElement[] = [...chosenOf(select)]): void {
  writeData(select, { chosen: new Set(settle(select, wanted)) });
}

/** Changes the choice at a cost that does not grow with it. */
function amend(select: DomElement, chosen: Set<DomElement>, added: DomElement[], removed: DomElement[]): void {
  // The undo of a borrowed write needs the set as it was.
  const amended = isBorrowing() ? new Set(chosen) : chosen;
  for (const option of removed) amended.delete(option);
  for (const option of added) amended.add(option);
  if (hasAttr(select, 'multiple')) writeData(select, { chosen: amended });
  else resettle(select, [...amended]);
}

export function isSelected(option: DomElement): boolean {
  const select = selectOf(option);
  return select ? chosenOf(select).has(option) : selectedAlone(option);
}

export function setSelected(option: DomElement, selected: boolean): void {
  const select = selectOf(option);
  if (!select) writeData(option, { checked: selected });
  else if (selected === isSelected(option)) writeData(select, {});
  else amend(select, chosenOf(select), selected ? [option] : [], [option]);
}

/** The options that an element brings to a select, or takes from it. */
const optionsWith = (child: DomElement): DomElement[] =>
  isOneOf(child, 'option') ? [child] : hidesOptions(child) ? [] : [...optionsIn(child)];

export function optionsAdded(select: DomElement, child: DomElement): void {
  const options = optionsWith(child);
  const selected = options.filter(selectedAlone);
  const chosen = chosenOf(select);
  if (selected.length > 0 || (options.length > 0 && chosen.size === 0)) amend(select, chosen, selected, selected);
  // The browser gets only the option's markup, which does not show a choice made by script.
  if (options.some((option) => selectedAlone(option) !== marked(option))) announce(select);
}

export function optionsRemoved(select: DomElement, child: DomElement): void {
  const options = optionsWith(child);
  const { chosen = new Set() } = dataOf(select);
  for (const option of options) {
    if (chosen.has(option) !== selectedAlone(option)) writeData(option, { checked: chosen.has(option) });
  }
  const leaving = options.filter((option) => chosen.has(option));
  if (leaving.length > 0 || (options.length > 0 && chosen.size === 0)) amend(select, chosen, [], leaving);
}
