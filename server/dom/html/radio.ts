/** Checkedness, and the rule that a radio group has at most one checked button. */
import { attr, hasAttr, valueIn } from '../core/attributes.ts';
import { isHtmlName } from '../core/names.ts';
import { isLazy, rootOf } from '../core/store.ts';
import { walk } from '../core/walk.ts';
import type { DomElement } from '../nodes/element.ts';
import type { DomParent } from '../nodes/parent.ts';
import { admit, findBy, isHeldOutside, Key, NAME } from '../query/attribute-index.ts';
import { matchesOf } from '../query/matches.ts';
import { type Filter, findAll, type Test } from '../query/search.ts';
import { announce, dataOf, writeData } from './control-data.ts';
import { ancestorNamed, formOf, scopeOf } from './form-owner.ts';
import { isChecked, typeFrom } from './input-value.ts';

export const isRadioMarkup: Filter = (name, attributes) =>
  isHtmlName(name, 'input') && typeFrom(valueIn(attributes, 'type')) === 'radio';

/** The radios that are checked, or may be again once a borrowed state is given back. */
const CLAIMS = new Key(
  'name',
  (name, attributes, radio) =>
    isRadioMarkup(name, attributes) &&
    (radio ? isChecked(radio) || dataOf(radio).borrowed === true : valueIn(attributes, 'checked') !== null),
);

/** Where the rest of a radio's group is, and how to tell it. Undefined for one that can have none. */
function groupOf(radio: DomElement): { root: DomParent; name: string; filter: Filter; test: Test } | undefined {
  const name = attr(radio, 'name');
  if (!name || !radio.parentNode || !isRadioMarkup(radio.tag, radio.attrs)) return undefined;
  const form = formOf(radio);
  const root = form ? scopeOf(form) : rootOf(radio);
  return { root, name, filter: isRadioMarkup, test: (other) => formOf(other) === form };
}

function claimantsOf(radio: DomElement): DomElement[] {
  const group = groupOf(radio);
  return group ? findBy(group.root, CLAIMS, group.name, group) : [radio];
}

/** The checked button of a radio's group, which may be itself. */
export const checkedInGroup = (radio: DomElement): DomElement | undefined => claimantsOf(radio).find(isChecked);

export function isGroupRequired(radio: DomElement): boolean {
  const group = groupOf(radio);
  if (!group || hasAttr(radio, 'required')) return hasAttr(radio, 'required');
  const { root, name, test } = group;
  const filter: Filter = (tag, attributes) =>
    valueIn(attributes, 'name') === name && valueIn(attributes, 'required') !== null && isRadioMarkup(tag, attributes);
  const search = () => findBy(root, NAME, name, { filter });
  const required = matchesOf({
    root,
    name: `required ${name}`,
    filter,
    attributes: ['name', 'required', 'type'],
    search,
  });
  return required.find(test) !== undefined;
}

/** Unchecks the rest of a checked radio's group, and says whether any was checked. */
export function claimGroup(radio: DomElement, silent = false): boolean {
  if (!isRadioMarkup(radio.tag, radio.attrs) || !isChecked(radio)) return false;
  radio.ownerDocument.hasCheckedRadios = true;
  admit(radio, CLAIMS);
  let changed = false;
  for (const other of claimantsOf(radio)) {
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
      return !node || !isLazy(node) || node.lazyShape!.hasChecked;
    },
    close() {},
    leaf() {},
  });
  return names.filter(Boolean);
}

/** Runs after an insertion. A row whose radios have names of their own costs no search, and stays lazy. */
export function radiosArrived(root: DomElement): void {
  const names = checkedNames(root);
  if (names.length === 0 || !(root.isConnected || ancestorNamed(root, 'form'))) return;
  const isContested = new Set(names).size < names.length || names.some((name) => isHeldOutside(root, CLAIMS, name));
  if (isContested && !claimGroup(root)) settleRadios(root);
}
