// The half of a locator that runs in the page. An action gives a Wait for as long as its element is not ready.

import { Ivya } from 'ivya';

const ivya = Ivya.create({ browser: 'webkit' });

class Wait {
  constructor(reason) {
    this.reason = reason;
  }
}

/** The types of field that have a picker in place of text. */
const PICKED = /^(color|date|datetime-local|month|range|time|week)$/;

function isVisible(element) {
  const { width, height } = element.getBoundingClientRect();
  return width > 0 && height > 0 && getComputedStyle(element).visibility === 'visible';
}

const isDisabled = (element) => element.closest(':is(button, input, select, textarea):disabled') !== null;

const unusable = (element) =>
  isVisible(element) ? isDisabled(element) && new Wait('is disabled') : new Wait('is not visible');

function announce(element) {
  for (const type of ['input', 'change'])
    element.dispatchEvent(new Event(type, { bubbles: true, composed: type === 'input' }));
}

function isHit(element, x, y) {
  let hit = document.elementFromPoint(x, y);
  for (let outer; hit?.shadowRoot && hit !== outer; ) [outer, hit] = [hit, hit.shadowRoot.elementFromPoint(x, y)];
  // Slotted text is reported as its host.
  if (hit?.shadowRoot?.contains(element)) return true;
  const target = element.closest('button, a') ?? element;
  while (hit && hit !== target) hit = hit.assignedSlot ?? hit.parentNode ?? hit.host;
  return hit === target;
}

const ofOne = {
  textContent: (element) => element.textContent,
  innerHTML: (element) => element.innerHTML,
  inputValue: (element) => (element.control ?? element).value,
  getAttribute: (element, name) => element.getAttribute(name),
  isChecked: (element) => (element.control ?? element).checked ?? element.ariaChecked === 'true',
  isDisabled,
  isEnabled: (element) => !isDisabled(element),
  focus: (element) => element.focus(),
  blur: (element) => element.blur(),
  scrollIntoViewIfNeeded: (element) => element.scrollIntoViewIfNeeded(),
  evaluate: (element, action, argument) => action(element, argument),

  boundingBox(element) {
    const { x, y, width, height } = element.getBoundingClientRect();
    return isVisible(element) ? { x, y, width, height } : null;
  },

  dispatchEvent(element, type, init) {
    const kinds = [
      [/click$|^mouse|^contextmenu/, MouseEvent],
      [/^pointer/, PointerEvent],
      [/^key/, KeyboardEvent],
      [/^focus|^blur/, FocusEvent],
      [/^wheel/, WheelEvent],
    ];
    const Kind = kinds.find(([pattern]) => pattern.test(type))?.[1] ?? Event;
    element.dispatchEvent(new Kind(type, { bubbles: true, cancelable: true, composed: true, ...init }));
  },

  fill(target, value) {
    const element = target.control ?? target;
    const wait = unusable(element) || (element.readOnly && new Wait('is read-only'));
    if (wait) return wait;
    element.focus();
    if (PICKED.test(element.type)) return announce(Object.assign(element, { value }));
    if (element.select) element.select();
    else getSelection().selectAllChildren(element);
    document.execCommand(value ? 'insertText' : 'delete', false, value);
  },

  selectOption(element, choices) {
    const options = [...element.options];
    const fits = (choice) => (option) =>
      typeof choice === 'string'
        ? option.value === choice || option.label === choice
        : Object.entries(choice).every(([key, value]) => option[key] === value);
    const chosen = [choices].flat().map((choice) => options.find(fits(choice)));
    const wait = unusable(element) || (chosen.includes(undefined) && new Wait('has no such option'));
    if (wait) return wait;
    element.selectedIndex = -1;
    for (const option of chosen) option.selected = true;
    announce(element);
    return chosen.map(({ value }) => value);
  },

  /** Where the mouse must be to reach the element. */
  point(element, { position, force, hover }) {
    const wait = unusable(element);
    if (wait && !force && !(hover && isVisible(element))) return wait;
    for (const block of [undefined, 'nearest', 'center']) {
      if (block) element.scrollIntoView({ block, inline: block, behavior: 'instant' });
      const { left, top, right, bottom } = [...element.getClientRects()].find((box) => box.width && box.height) ?? {};
      const middle = (from, to, end) => (Math.max(from, 0) + Math.min(to, end)) / 2;
      const x = Math.floor(position ? left + element.clientLeft + position.x : middle(left, right, innerWidth));
      const y = Math.floor(position ? top + element.clientTop + position.y : middle(top, bottom, innerHeight));
      if (force ? block : isHit(element, x, y)) return [x, y];
    }
    return new Wait('is covered by another');
  },
};

const ofAll = {
  count: (elements) => elements.length,
  allTextContents: (elements) => elements.map((element) => element.textContent),
  evaluateAll: (elements, action, argument) => action(elements, argument),
  isVisible: ([element]) => !!element && isVisible(element),
  isHidden: (elements) => !ofAll.isVisible(elements),

  waitFor(elements, { state = 'visible' } = {}) {
    const visible = ofAll.isVisible(elements);
    const states = { attached: elements.length, detached: !elements.length, visible, hidden: !visible };
    if (!states[state]) return new Wait(`is not ${state}`);
  },
};

export async function run(selector, name, ...args) {
  const parsed = ivya.parseSelector(selector);
  const found = name in ofAll ? ivya.querySelectorAll(parsed, document) : ivya.querySelector(parsed, document, true);
  const value = found ? await (ofAll[name] ?? ofOne[name])(found, ...args) : new Wait('matches nothing');
  return value instanceof Wait ? { wait: value.reason } : { value };
}
