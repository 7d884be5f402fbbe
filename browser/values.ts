// Keeps the server told of the controls' values.

import { EVENT, type EventReport, type Message, SYNC_MS, VALUES, type ValueReport } from '../protocol/messages.ts';
import { sizeOf } from './codec.ts';
import { isCheckable, readControl } from './controls.ts';
import { type AnyNode, announce, call, get, listen } from './dom.ts';
import { extensions } from './extensions.ts';
import { runModule } from './loader.ts';
import { idOf, nodeOf } from './nodes.ts';
import { outbox, post } from './outbox.ts';
import { page } from './page.ts';

/** The value that the server has, or will have once it has handled what was sent. */
export const reportedValues = new WeakMap<Node, string>();
/** The number of the message that carried the user's latest input. */
export const typedIn = new WeakMap<Node, number>();
/** The controls that the user has just worked. */
const touched = new Set<AnyNode>();
/** The controls that have been reported as too large to send. */
const tooLarge = new WeakSet<Node>();

export let composing: EventTarget | null | undefined;
let syncDue: boolean | undefined;

const isNews = (control: AnyNode, value = readControl(control)): boolean =>
  value !== undefined && reportedValues.get(control) !== `${value}`;

export const userIsAhead = (control: AnyNode): boolean =>
  control === composing ||
  (touched.has(control) && isNews(control)) ||
  typedIn.get(control)! > outbox.$handled ||
  !!extensions.$isUnheard?.(control);

export function touch(control: AnyNode): void {
  touched.add(control);
  if (syncDue) return;
  syncDue = true;
  setTimeout(() => {
    syncDue = false;
    if (!page.$paused && outbox.$socket) report([]);
    for (const waiting of touched) {
      if (idOf(waiting) ? isNews(waiting) : page.$paused || page.$broken) touch(waiting);
      else touched.delete(waiting);
    }
  }, SYNC_MS);
}

/** Room in a message for all but its values. */
const MESSAGE_OVERHEAD = 999;
const VALUE_OVERHEAD = 16;

export function postValues(values: ValueReport[], event?: EventReport, target?: EventTarget): boolean {
  const replaced = values.map(([id]) => reportedValues.get(nodeOf(id)!));
  const message: Message = event ? [EVENT, page.$applied, values, event] : [VALUES, page.$applied, values];
  if (!post(message, target, replaced)) return false;
  for (const [id, value, typed] of values) {
    reportedValues.set(nodeOf(id)!, `${value}`);
    if (typed) typedIn.set(nodeOf(id)!, outbox.$handled + outbox.$queue.length);
  }
  return true;
}

/** Sends an event, or just the news, with the values of the touched controls and of those in `scope`. */
export function report(scope: AnyNode[], event?: EventReport, target?: EventTarget): void {
  const room = page.$messageBytes - MESSAGE_OVERHEAD;
  /** Values that do not fit in one message go ahead in others. */
  const batches: ValueReport[][] = [];
  let free = 0;
  let isComplete = true;
  for (const control of new Set([...touched, ...scope])) {
    const value = readControl(control)!;
    if (!idOf(control) || control === composing || !isNews(control, value)) continue;
    const size = sizeOf(value) + VALUE_OVERHEAD;
    if (size > room) {
      if (event || !tooLarge.has(control)) announce(control, 'error', 'too-large');
      tooLarge.add(control);
      isComplete = false;
      continue;
    }
    tooLarge.delete(control);
    if (size > free) {
      batches.push([]);
      free = room;
    }
    free -= size;
    batches.at(-1)!.push([idOf(control), value, touched.has(control)]);
  }
  // Any listener might read the value that could not be sent, and would take the old one for it.
  if (event && !isComplete) return;
  const last = event && (batches.pop() ?? []);
  if (batches.every((values) => postValues(values)) && last) postValues(last, event, target);
}

export const fieldsOf = (form: unknown): AnyNode[] =>
  form instanceof HTMLFormElement ? [...get(form, 'elements'), ...(extensions.$customFields?.(form) ?? [])] : [];

function onInput({ type, target }: Event): void {
  if (!(target instanceof Node)) return;
  const control: AnyNode = target;
  if (type === 'reset') fieldsOf(control).forEach(touch);
  // A box is already ticked at its click, which a listener may answer before any input event is seen.
  else if (type !== 'click' || isCheckable(control)) touch(control);
  // Choosing a radio button clears another with no event, so the whole group is reported.
  if (control.type === 'radio' && isNews(control)) {
    for (const radio of call<AnyNode[]>(document, 'getElementsByName', control.name)) {
      reportedValues.delete(radio);
      touch(radio);
    }
  }
}

// Fetched ahead, so that the server's first write to a control need not wait for it.
listen('focusin', ({ target }) => {
  if (!extensions.$acceptValue && target instanceof Node && readControl(target) !== undefined) runModule('writes');
});
for (const type of ['input', 'change', 'click', 'reset']) listen(type, onInput);
listen('compositionstart', ({ target }) => {
  composing = target;
});
listen('compositionend', () => {
  composing = null;
});
