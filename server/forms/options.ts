import { isDisabled, isHtml } from '../dom/index.ts';
import { invalid } from './fields.ts';

export interface OptionDetails {
  value: string | number;
  /** Default: the value. */
  label?: string;
  disabled?: boolean;
  /** The label of the `<optgroup>` that it goes in. */
  group?: string;
}

/** A value that is its own label, a `[value, label]` pair as a Map gives, or the details. */
export type OptionSource = string | number | readonly [string | number, string] | OptionDetails;

export interface SetOptionsOptions {
  /** Keeps the options that are there. One with the same value as a given one is updated. */
  append?: boolean;
  /** By label, with an option whose value is empty first; or by a comparison of your own. */
  sort?: boolean | ((a: HTMLOptionElement, b: HTMLOptionElement) => number);
}

type Choices = HTMLSelectElement | HTMLDataListElement;

/**
 * Fills, adds to, clears or sorts a `<select>` or `<datalist>`. An option keeps its element, so what was chosen
 * stays chosen for as long as it is offered, and a call that changes nothing does not disturb an open list.
 */
export function setOptions(select: Element, options: Iterable<OptionSource>, settings: SetOptionsOptions = {}): void {
  if (!isHtml(select, 'select') && !isHtml(select, 'datalist')) {
    throw invalid('setOptions takes a <select> or a <datalist>. Check that the template has the one that you ask for.');
  }
  if (typeof options !== 'object' || typeof options?.[Symbol.iterator] !== 'function') {
    throw invalid("setOptions takes an array or a Map of options, such as ['S', 'M'] or [{ value: 1, label: 'One' }].");
  }
  const given = Array.from(options, detailsOf);
  const present = [...select.querySelectorAll('option')];
  const chosen = present.filter((option) => option.selected);

  /** Each option in order, with the label of its group. */
  const wanted = new Map<HTMLOptionElement, string | undefined>();
  if (settings.append) for (const option of present) wanted.set(option, groupOf(option));
  const unused = new Map(present.toReversed().map((option) => [option.value, option]));
  for (const { value, label, disabled, group } of given) {
    const option = unused.get(String(value)) ?? select.ownerDocument.createElement('option');
    unused.delete(String(value));
    if (option.getAttribute('value') !== String(value)) option.value = String(value);
    if (option.textContent !== String(label ?? value)) option.textContent = String(label ?? value);
    option.toggleAttribute('disabled', Boolean(disabled));
    wanted.set(option, group);
  }

  const compare = settings.sort === true ? byLabel(select) : settings.sort;
  arrange(select, compare ? [...wanted].sort(([a], [b]) => compare(a, b)) : [...wanted]);
  if (isHtml(select, 'select'))
    keepChoice(
      select,
      chosen.filter((option) => wanted.has(option)),
    );
}

function detailsOf(source: OptionSource): OptionDetails {
  if (typeof source === 'string' || typeof source === 'number') return { value: source };
  if (typeof source === 'object' && source !== null) {
    const details = 'value' in source ? source : { value: source[0], label: source[1] };
    if (typeof details.value === 'string' || typeof details.value === 'number') return details;
  }
  throw invalid('Each option is a text, a number, a [value, label] pair, or an object such as { value, label }.');
}

function groupOf({ parentElement }: HTMLOptionElement): string | undefined {
  return isHtml(parentElement, 'optgroup') ? (parentElement.getAttribute('label') ?? '') : undefined;
}

function byLabel(select: Choices): (a: HTMLOptionElement, b: HTMLOptionElement) => number {
  const language = select
    .closest('[lang]')
    ?.getAttribute('lang')
    ?.match(/^[a-z]{2,3}\b/i)?.[0];
  const { compare } = new Intl.Collator(language ?? 'en', { numeric: true });
  return (a, b) => Number(b.value === '') - Number(a.value === '') || compare(a.text, b.text);
}

function arrange(select: Choices, options: [HTMLOptionElement, string | undefined][]): void {
  const groups = new Map(
    [...select.querySelectorAll('optgroup')].map((group) => [group.getAttribute('label') ?? '', group]),
  );
  const childrenOf = new Map<Element, Element[]>([[select, []]]);
  for (const [option, label] of options) {
    let parent: Element = select;
    if (label !== undefined) {
      const group = groups.get(label) ?? select.ownerDocument.createElement('optgroup');
      if (!groups.has(label)) group.setAttribute('label', label);
      groups.set(label, group);
      if (!childrenOf.has(group)) childrenOf.set(group, []).get(select)!.push(group);
      parent = group;
    }
    childrenOf.get(parent)!.push(option);
  }

  for (const [parent, children] of childrenOf) {
    const staying = new Set(children);
    const present = [...parent.children].filter((child) => isHtml(child, 'option') || isHtml(child, 'optgroup'));
    for (const child of present) if (!staying.has(child)) child.remove();
    // The iterator of a Set skips what is deleted meanwhile, so `next` is the first child not yet in its place.
    const waiting = new Set<Element>(present.filter((child) => staying.has(child)));
    const queue = waiting.values();
    let next = queue.next().value;
    for (const child of children) {
      waiting.delete(child);
      if (child === next) next = queue.next().value;
      else parent.insertBefore(child, next ?? null);
    }
  }
}

/** Inserting and removing options makes a select choose anew, so this undoes that. */
function keepChoice(select: HTMLSelectElement, chosen: HTMLOptionElement[]): void {
  for (const option of chosen) if (!option.selected) option.selected = true;
  if (chosen.length > 0 || select.multiple || select.size > 1) return;
  // While the options came in, whichever was first at the time got chosen.
  const first = [...select.options].find((option) => !isDisabled(option));
  if (first && !first.selected) first.selected = true;
}
