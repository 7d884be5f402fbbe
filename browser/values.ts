// Keeps the server told of the controls' values, and keeps its writes from undoing what the user has done since.

import type { ControlValue } from '../protocol/controls.ts';
import { EVENT, type EventReport, SYNC_MS, VALUES, type ValueReport } from '../protocol/messages.ts';
import { encode } from './codec.ts';
import { isCheckable, readControl, writeControl } from './controls.ts';
import { type AnyNode, announce, call, get, listen } from './dom.ts';
import { idOf } from './nodes.ts';
import { outbox, post } from './outbox.ts';
import { page } from './page.ts';

/** The value that the server has, or will have once it has handled what was sent. */
export const known = new WeakMap<Node, string>();
/** The number of the message that carried the user's latest input. */
export const typedIn = new WeakMap<Node, number>();
/** The controls that the user has just worked. */
const touched = new Set<AnyNode>();

export let composing: EventTarget | null | undefined;
let syncDue: boolean | undefined;

const isNews = (control: AnyNode, value = readControl(control)): boolean =>
  value !== undefined && known.get(control) !== `${value}`;

export const userIsAhead = (control: AnyNode): boolean =>
  control === composing || (touched.has(control) && isNews(control)) || typedIn.get(control)! > outbox.handled;

export function touch(control: AnyNode): void {
  touched.add(control);
  if (syncDue) return;
  syncDue = true;
  setTimeout(() => {
    syncDue = false;
    if (!page.paused && outbox.socket) report([]);
    for (const waiting of touched) {
      if (idOf(waiting) ? isNews(waiting) : page.paused || page.broken) touch(waiting);
      else touched.delete(waiting);
    }
  }, SYNC_MS);
}

/** Sends an event, or just the news, with the values of the touched controls and of those in `scope`. */
export function report(scope: AnyNode[], event?: EventReport, target?: EventTarget): void {
  const controls: AnyNode[] = [];
  const values: ValueReport[] = [];
  for (const control of new Set([...touched, ...scope])) {
    const value = readControl(control)!;
    if (!idOf(control) || control === composing || !isNews(control, value)) continue;
    if (encode(value).length > page.settings[2] - 999) {
      touched.delete(control);
      announce(control, 'error', 'too-large');
      // The listener would act on an old value.
      if (scope.includes(control)) return;
    } else {
      controls.push(control);
      values.push([idOf(control), value, touched.has(control)]);
    }
  }
  if (!event && !values.length) return;
  if (!post(event ? [EVENT, page.applied, values, event] : [VALUES, page.applied, values], target)) return;
  values.forEach(([, value, typed], index) => {
    known.set(controls[index]!, `${value}`);
    if (typed) typedIn.set(controls[index]!, outbox.handled + outbox.queue.length);
  });
}

export function acceptValue(control: AnyNode, value: ControlValue): void {
  if (typedIn.get(control)! > outbox.handled) return;
  // The user may yet go back to the old value, which the server then needs to hear of.
  if (userIsAhead(control)) return void known.delete(control);
  writeControl(control, value);
  known.set(control, `${readControl(control)}`);
  typedIn.delete(control);
}

export const fieldsOf = (form: unknown): AnyNode[] =>
  form instanceof HTMLFormElement ? [...get(form, 'elements')] : [];

function onInput({ type, target }: Event): void {
  if (!(target instanceof Node)) return;
  const control: AnyNode = target;
  if (type === 'reset') fieldsOf(control).forEach(touch);
  // A box is already ticked at its click, which a listener may answer before any input event is seen.
  else if (type !== 'click' || isCheckable(control)) touch(control);
  // Choosing a radio button clears another with no event, so the whole group is reported.
  if (control.type === 'radio' && isNews(control)) {
    for (const radio of call<AnyNode[]>(document, 'getElementsByName', control.name)) {
      known.delete(radio);
      touch(radio);
    }
  }
}

for (const type of ['input', 'change', 'click', 'reset']) listen(type, onInput);
listen('compositionstart', ({ target }) => {
  composing = target;
});
listen('compositionend', () => {
  composing = null;
});
