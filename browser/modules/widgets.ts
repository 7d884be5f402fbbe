// The page's own scripts, mounted on the server's elements.

import type { Commands } from '../../protocol/modules.ts';
import { call, get } from '../dom.ts';
import type { Widget } from '../widget-types.ts';
import { answer, refuse } from './shared/answer.ts';
import { idOf, nodeOf, page, reportFault, serverValues } from './shared/core.ts';
import { attributeOf, track } from './shared/elements.ts';

const ATTRIBUTE = 'data-domcast-widget';
const STEPS = ['mount', 'update', 'destroy'];
/** How long a definition or an async mount may take before it is reported. It is still waited for. */
const PATIENCE_MS = 5000;

interface Mounted {
  name: string;
  /** The widget's `this`. */
  self: Widget<Element>;
  /** The server's attributes at the last step. */
  seen: string;
  observer: MutationObserver;
  /** Set while an async mount runs. */
  mounting?: Promise<void> | undefined;
  failure?: string;
}

interface Call {
  question: string;
  element: Node | undefined;
  name: string;
  json: string;
  deadline: number;
}

/** From the page's own call of `domcast.widget`. */
type Definition = [action: 'define', name: string, widget: Widget<Element>];

const definitions = new Map<string, Widget<Element>>();
const expected = new Set<string>();
const mounted = new WeakMap<Node, Mounted>();
/** Calls whose widgets are not mounted yet, oldest first. */
let calls: Call[] = [];
/** What waits for the end of a frame, which may still be adding the server's listeners. */
const outgoing: (() => void)[] = [];
let scan: (() => void) | undefined;

function drain(): void {
  if (page.$paused) setTimeout(drain);
  else for (const action of outgoing.splice(0)) action();
}

function inOrder(action: () => void, wait: boolean): void {
  if (!wait && !outgoing.length) action();
  else if (outgoing.push(action) === 1) setTimeout(drain);
}

/** Leaves out what scripts have set, or a widget that styles its own element would update without end. */
function serverAttributes(element: Element): string {
  const values = new Map<string | null, string | null>(
    [...get(element, 'attributes')].map(({ name, value }) => [name, value]),
  );
  for (const [name, value] of serverValues.get(element) ?? []) values.set(name, value);
  return JSON.stringify([...values].filter(([, value]) => value !== null).sort());
}

function report(element: Element, name: string, what: string, cause?: unknown): void {
  reportFault(new Error(`The widget "${name}" ${what}`, { cause }), get(element, 'isConnected') ? element : document);
}

function mount(element: Element, name: string, definition: Widget<Element>): void {
  const observer = new MutationObserver(() => check(element));
  const widget: Mounted = { name, self: Object.create(definition), seen: serverAttributes(element), observer };
  const fail = (error: unknown): void => {
    widget.failure = `Its mount failed: ${error}`;
    report(element, name, `failed in mount: ${error}`, error);
  };
  const send = (type: string, detail?: unknown): void => {
    const event = new CustomEvent(type, { detail, bubbles: true });
    inOrder(() => call(element, 'dispatchEvent', event), page.$paused);
  };
  mounted.set(element, widget);
  observer.observe(element, { attributes: true });
  try {
    const work = widget.self.mount?.(element, send);
    if (!(work instanceof Promise)) return;
    const timer = setTimeout(() => report(element, name, 'has not finished mounting.'), PATIENCE_MS);
    widget.mounting = work.catch(fail).then(() => {
      clearTimeout(timer);
      widget.mounting = undefined;
      check(element);
    });
  } catch (error) {
    fail(error);
  }
}

async function runStep(widget: Mounted, step: 'update' | 'destroy', element: Element): Promise<void> {
  try {
    if (!widget.failure) await widget.self[step]?.(element);
  } catch (error) {
    report(element, widget.name, `failed in ${step}: ${error}`, error);
  }
}

/** Reports a name that stays undefined, as it does when its script is missing or cannot be parsed. */
function expectDefinition(element: Element, name: string): void {
  if (expected.has(name)) return;
  expected.add(name);
  setTimeout(() => {
    if (!definitions.has(name))
      report(element, name, `is not defined. No script has called domcast.widget('${name}', …).`);
  }, PATIENCE_MS);
}

/** Brings an element's widget up to date. A moved element is in the page again by now, so nothing happens to it. */
function check(element: Element): void {
  if (page.$unfinished) {
    inOrder(() => check(element), true);
    return;
  }
  const name = idOf(element) && get(element, 'isConnected') ? attributeOf(element, ATTRIBUTE) : null;
  const widget = mounted.get(element);
  if (widget?.mounting) return;
  if (widget?.name === name) {
    const before = widget.seen;
    widget.seen = serverAttributes(element);
    if (widget.seen !== before) runStep(widget, 'update', element);
  } else {
    if (widget) {
      mounted.delete(element);
      widget.observer.disconnect();
      runStep(widget, 'destroy', element);
    }
    const definition = name && definitions.get(name);
    if (definition) mount(element, name, definition);
    else if (name) expectDefinition(element, name);
  }
  if (calls.length) calls = calls.filter((waiting) => !tryCall(waiting));
}

/** Returns false if the call has to wait for its widget. */
function tryCall(waiting: Call): boolean {
  const { element, question, deadline } = waiting;
  if (performance.now() > deadline) return true;
  if (!element || !idOf(element)) {
    refuse(question, 'ELEMENT_GONE');
    return true;
  }
  const widget = mounted.get(element);
  if (!widget || widget.mounting) return false;
  run(widget, waiting);
  return true;
}

async function run({ self, failure }: Mounted, { question, name, json }: Call): Promise<void> {
  const method = STEPS.includes(name) || name in Object.prototype ? undefined : self[name];
  if (failure) return refuse(question, 'WIDGET_FAILED', failure);
  if (typeof method !== 'function') return refuse(question, 'WIDGET_FUNCTION_MISSING');
  try {
    const result = await Reflect.apply(method, self, JSON.parse(json));
    inOrder(() => answer(question, result), false);
  } catch (error) {
    refuse(question, 'WIDGET_FAILED', `${error}`);
  }
}

export default function widgets(...command: Commands['widgets'] | Definition): void {
  scan ??= track(ATTRIBUTE, check);
  if (command[0] === 'call') {
    const [, question, id, name, json, timeoutMs] = command;
    const element = nodeOf(id);
    calls.push({ question, element, name, json, deadline: performance.now() + timeoutMs });
    if (element instanceof Element) check(element);
    else calls = calls.filter((waiting) => !tryCall(waiting));
    return;
  }
  if (command[0] === 'define') {
    const [, name, definition] = command;
    if (typeof definition === 'object' && definition) definitions.set(name, definition);
    else reportFault(new TypeError(`The widget "${name}" needs an object as its definition.`));
  }
  scan();
}
