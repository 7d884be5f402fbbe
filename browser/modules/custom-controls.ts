// Custom elements as controls: those that are form-associated, and those that join their form's `formdata` event.

import { type ControlValue, type CustomState, RESET } from '../../protocol/controls.ts';
import { call, get, listen } from '../dom.ts';
import type { Send } from '../extensions.ts';
import { extensions, idOf, page, reportFault, sendEvent, touch } from './shared/core.ts';

/** Whatever its class has, these are only guesses. */
interface CustomElement extends HTMLElement {
  value?: unknown;
  checked?: unknown;
  defaultValue?: unknown;
  defaultChecked?: unknown;
  checkValidity?(): boolean;
  formResetCallback?(): void;
}

/** One that is a popover, or editable, has that for its state. */
const isCustom = (node: unknown): node is CustomElement =>
  node instanceof HTMLElement && get(node, 'localName').includes('-') && !node.matches('[popover], [contenteditable]');

function formOf(element: Element): HTMLFormElement | null {
  const id = element.getAttribute('form');
  // Shoelace gives each control an empty one.
  const form = id ? call(document, 'getElementById', id) : element.closest('form');
  return form instanceof HTMLFormElement ? form : null;
}

/** The server's elements that have a name in this form. */
function namedIn(form: HTMLFormElement): Element[] {
  const inside = call<Element[]>(form, 'querySelectorAll', '[name]');
  const outside = call<Element[]>(document, 'querySelectorAll', '[name][form]');
  return [...new Set([...inside, ...outside])].filter((element) => idOf(element) && formOf(element) === form);
}

/** Reading a form runs all its elements' code, so it is done once for all of them. */
const readings = new Map<HTMLFormElement, [FormData, Element[]]>();

function readForm(form: HTMLFormElement): [FormData, Element[]] {
  if (!readings.has(form)) {
    const muted = page.$muted;
    page.$muted = true;
    try {
      readings.set(form, [new FormData(form), namedIn(form)]);
    } catch {
      // The form is being read already, by a script that caused this event.
      return [new FormData(), []];
    } finally {
      page.$muted = muted;
    }
    queueMicrotask(() => readings.clear());
  }
  return readings.get(form)!;
}

function plainValue(value: unknown): CustomState['value'] {
  if (Array.isArray(value)) return value.map(String);
  return typeof value === 'string' || (typeof value === 'number' && Number.isFinite(value)) ? value : undefined;
}

function entriesOf(element: CustomElement, { value, checked }: CustomState): string[] | undefined {
  const [form, name] = [formOf(element), element.getAttribute('name')];
  if (!form || !name) return undefined;
  const [data, named] = readForm(form);
  const texts = data.getAll(name).filter((entry) => typeof entry === 'string');
  const namesakes = named.filter((other) => other !== element && other.getAttribute('name') === name);
  const rivals = namesakes.filter((other) => !isCustom(other) || 'value' in other);
  const isControl = 'value' in element || Reflect.get(element.constructor, 'formAssociated') === true;
  if (rivals.length === 0) return isControl || texts.length > 0 ? texts : undefined;
  // The form does not say who gave what, so among several of one name each claims its own value.
  if (!isControl || rivals.some((other) => !isCustom(other) && element.contains(other))) return undefined;
  const own = checked === false ? [] : [checked ? value || 'on' : (value ?? [])].flat().map(String);
  return own.filter((text) => texts.includes(text));
}

function read(element: Node): ControlValue | undefined {
  if (!isCustom(element)) return undefined;
  const checked = typeof element.checked === 'boolean' ? element.checked : undefined;
  const state: CustomState = { value: plainValue(element.value), checked };
  state.entries = entriesOf(element, state);
  const json = JSON.stringify(state);
  return json === '{}' ? undefined : json;
}

function reset(element: CustomElement): void {
  if (element.formResetCallback) element.formResetCallback();
  else if (typeof element.checked === 'boolean') element.checked = element.defaultChecked ?? false;
  else element.value = element.defaultValue ?? element.getAttribute('value') ?? '';
}

/** The server's last write to each element, until the user works it. */
const written = new WeakMap<Node, ControlValue>();

/** A list may drop a value whose option is not yet defined, as Shoelace's does. Some children never will be. */
function writeAgainWhenDefined(element: CustomElement): void {
  const waiting = [...element.querySelectorAll(':not(:defined)')].map(({ localName }) => localName);
  for (const name of new Set(waiting.filter((name) => name.includes('-') && !customElements.get(name)))) {
    customElements.whenDefined(name).then(() => {
      const wanted = written.get(element);
      if (wanted !== undefined) guarded(element, () => assign(element, wanted));
    });
  }
}

function write(element: Node, wanted: ControlValue): void {
  if (!isCustom(element)) return;
  // A property that is set too soon would hide the one that the element's class brings.
  if (!element.matches(':defined')) {
    customElements.whenDefined(element.localName).then(() => element.matches(':defined') && write(element, wanted));
    return;
  }
  written.set(element, wanted);
  writeAgainWhenDefined(element);
  assign(element, wanted);
}

function assign(element: CustomElement, wanted: ControlValue): void {
  const { value, checked }: CustomState = wanted === RESET ? {} : JSON.parse(`${wanted}`);
  if (wanted === RESET) reset(element);
  if (value !== undefined && `${plainValue(element.value)}` !== `${value}`) element.value = value;
  if (checked !== undefined) element.checked = checked;
  readings.clear();
}

/** A faulty element must not take the other controls' values, or the event, down with it. */
function guarded<Result>(element: Node, action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    reportFault(error, element);
  }
}

/** The script sees an inner field's `input` before the element does, whose value is then still the old one. */
function sendAfterElements(sendOn: Send): Send {
  const waiting: Parameters<Send>[] = [];
  const flush = (): void => {
    readings.clear();
    for (const args of waiting.splice(0)) sendOn(...args);
  };
  return (event, target, pace) => {
    const isEarly = isCustom(target) && event.composedPath()[0] !== target && /^(input|change)$/.test(event.type);
    waiting.push([event, target, pace]);
    if (isEarly && event.eventPhase !== Event.NONE) setTimeout(flush);
    else flush();
  };
}

/** An element that is not form-associated stops an invalid form's submit itself, but the script sees it first. */
function isInvalid({ target: form, submitter }: SubmitEvent): boolean {
  if (!(form instanceof HTMLFormElement) || get(form, 'noValidate') || submitter?.hasAttribute('formnovalidate')) {
    return false;
  }
  const controls = namedIn(form).filter(isCustom);
  return controls.some((control) => !control.hasAttribute('disabled') && control.checkValidity?.() === false);
}

extensions.$controlKinds.push({
  owns: isCustom,
  read: (element) => guarded(element, () => read(element)),
  write: (element, value) => guarded(element, () => write(element, value)),
});
extensions.$customFields = (form) => namedIn(form).filter(isCustom);
extensions.$send = sendAfterElements(extensions.$send ?? sendEvent);

let clicked: Node | undefined;
extensions.$submitter = () => clicked;
for (const type of ['input', 'change', 'click', 'keyup', 'focusout']) {
  listen(type, (event) => {
    const elements = event.composedPath().filter(isCustom).filter(idOf);
    readings.clear();
    elements.forEach((element: Node) => void touch(element));
    for (const element of elements) written.delete(element);
    if (type !== 'click' || !elements.some((element) => element.getAttribute('type') === 'submit')) return;
    clicked = elements.find((element) => element.getAttribute('type') === 'submit');
    setTimeout(() => (clicked = undefined));
  });
}
listen('domcast:send', (sending: CustomEvent<Event>) => {
  if (sending.detail instanceof SubmitEvent && isInvalid(sending.detail)) sending.preventDefault();
});
