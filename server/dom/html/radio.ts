/** Checkedness, and the rule that a radio group has at most one checked button. */
import { attr, valueIn } from '../core/attributes.ts';
import { isHtmlName } from '../core/names.ts';
import { isLazy, rootOf } from '../core/store.ts';
import { walk } from '../core/walk.ts';
import type { DomElement } from '../nodes/element.ts';
import type { DomParent } from '../nodes/parent.ts';
import { type Filter, findAll } from '../query/search.ts';
import { announce, dataOf, writeData } from './control-data.ts';
import { ancestorNamed, formOf } from './form-owner.ts';
import { isChecked, typeFrom } from './input-value.ts';

export const isRadioMarkup: Filter = (name, attributes) =>
  isHtmlName(name, 'input') && typeFrom(valueIn(attributes, 'type')) === 'radio';

/** The buttons of a radio's group, with itself. */
export function groupOf(radio: DomElement): DomElement[] {
  const group = attr(radio, 'name');
  if (!group || !radio.parentNode || !isRadioMarkup(radio.tag, radio.attrs)) return [radio];
  const form = formOf(radio);
  const filter: Filter = (name, attributes) => valueIn(attributes, 'name') === group && isRadioMarkup(name, attributes);
  return findAll(rootOf(radio) as DomParent, filter, (other) => formOf(other) === form);
}

/** Unchecks the rest of a checked radio's group, and says whether any was checked. */
export function claimGroup(radio: DomElement, silent = false): boolean {
  if (!isRadioMarkup(radio.tag, radio.attrs) || !isChecked(radio)) return false;
  radio.ownerDocument.hasCheckedRadios = true;
  radio.ownerDocument.radioNames?.add(attr(radio, 'name') ?? '');
  let changed = false;
  for (const other of groupOf(radio)) {
    if (other === radio) continue;
    const checked = isChecked(other);
    if (checked) writeData(other, { checked: false, dirty: true });
    // One that is only borrowed as unchecked counts as written too, or the undo would check it again.
    else if (dataOf(other).checked === false) writeData(other, {});
    if (checked && !silent) announce(other);
    changed ||= checked;
  }
  return changed;
}

export function setChecked(input: DomElement, checked: boolean, silent = false): void {
  writeData(input, { checked, dirty: true });
  claimGroup(input, silent);
  if (!silent) announce(input);
}

/** Lets the checked radios in a tree claim their groups. Of several in one group, the last wins. */
export function settleRadios(root: DomParent): boolean {
  let changed = false;
  for (const radio of findAll(root, isRadioMarkup, isChecked).reverse()) changed = claimGroup(radio) || changed;
  return changed;
}

function checkedNames(root: DomParent): string[] {
  const names: string[] = [];
  walk(root, {
    open(name, attributes, node) {
      if (isRadioMarkup(name, attributes) && (node ? isChecked(node) : valueIn(attributes, 'checked') !== null)) {
        names.push(valueIn(attributes, 'name') ?? '');
      }
      return !node || !isLazy(node) || node.blueprint!.hasChecked;
    },
    close() {},
    leaf() {},
  });
  return names.filter(Boolean);
}

/** Runs after an insertion. A row whose radios have names of their own costs no search, and stays lazy. */
export function radiosArrived(root: DomElement): void {
  const names = checkedNames(root);
  const document = root.ownerDocument;
  if (names.length === 0) return;
  if (!root.isConnected) {
    if (ancestorNamed(root, 'form') && !claimGroup(root)) settleRadios(root);
    return;
  }
  const known = document.radioNames;
  if (known && names.every((name) => !known.has(name) && known.add(name))) return;
  const all = checkedNames(document);
  document.radioNames = new Set(all);
  if (document.radioNames.size < all.length && !claimGroup(root)) settleRadios(root);
}
