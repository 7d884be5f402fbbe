// Turns a browser's report of an event into that event on the server, if the page could have sent it.

import { type EventReport, NODE_KEY } from '../../../protocol/messages.ts';
import { type Id, WINDOW_ID } from '../../../protocol/nodes.ts';
import * as Op from '../../../protocol/operations.ts';
import {
  formOf,
  isCustom,
  isDisabled,
  isElement,
  isHtml,
  isNode,
  setActiveElement,
  setSelection,
  windowOf,
} from '../../dom/index.ts';
import { isOpenModal } from '../controls/values.ts';
import { operation } from '../encode/operations.ts';
import { eventFields } from '../event-fields.ts';
import { afterMicrotasks } from '../microtasks.ts';
import type { Mirror } from '../mirror.ts';
import { targetId } from '../node-table.ts';
import type { Viewer } from '../viewer/viewer.ts';

/** Longer than this, and every other visitor of the process has noticed. */
const SLOW_MS = 100;
const SLOW_ASYNC_MS = 3000;

/** These do not come from the user's hand, so a browser fires them on inert and disabled elements too. */
const UNSTOPPABLE = /^(load|error|close|toggle|scroll|scrollend|blur|focusout|(animation|transition)\w+)$/;

function isWithinReach(mirror: Mirror, target: Node, type: string): boolean {
  const modal = mirror.modals?.findLast(isOpenModal);
  let blocked = false;
  let inModal = false;
  let top = target;
  for (let node: Node | null = target; node; node = node.parentNode) {
    top = node;
    // A modal dialog is not inert because of what is around it.
    if (!isElement(node) || inModal) continue;
    if (node.hasAttribute('inert') || (isDisabled(node) && node.localName !== 'fieldset')) blocked = true;
    if (node === modal) inModal = true;
  }
  if (modal && !inModal && isElement(target) && target !== mirror.document.body) blocked = true;
  return top === mirror.document && (!blocked || UNSTOPPABLE.test(type));
}

function elementAt(mirror: Mirror, id: unknown): Element | null {
  const node = mirror.table.find(id);
  return isElement(node) ? node : null;
}

/** A node in the data is the server's own, or null if it has none such. */
function parseJson(mirror: Mirror, text: unknown): unknown {
  try {
    return JSON.parse(`${text}`, (_, value) =>
      value?.[NODE_KEY] === undefined ? value : elementAt(mirror, value[NODE_KEY]),
    );
  } catch {
    return null;
  }
}

function readFields(mirror: Mirror, type: string, values: unknown[]): Record<string, unknown> {
  const names = eventFields(type);
  const data: Record<string, unknown> = {};
  for (let index = 0; index < names.length; index++) {
    const name = names[index]!;
    const value = values[index];
    if (name === 'relatedTarget' || name === 'submitter') data[name] = elementAt(mirror, value);
    else data[name] = Array.isArray(value) ? parseJson(mirror, value[0]) : value;
  }
  return data;
}

/** Each picks out forms that may be submitted again while their listeners are at work. Features add them. */
export const resubmitRules: ((form: Element) => boolean)[] = [];

const submitsOnce = (form: Node | Window): boolean => isHtml(form, 'form') && !resubmitRules.some((rule) => rule(form));

function maySubmit(viewer: Viewer, form: Node | Window, submitter: unknown, submitterId: unknown): boolean {
  if (!isHtml(form, 'form')) return false;
  if (submitsOnce(form) && viewer.hasPending(({ target, locksForm }) => locksForm && target === form)) return false;
  if (!submitterId) return true;
  if (isCustom(submitter)) return formOf(submitter) === form && !submitter.disabled;
  const isButton = isHtml(submitter, 'button') || isHtml(submitter, 'input');
  return isButton && submitter.form === form && !isDisabled(submitter);
}

function takeFocus(mirror: Mirror, active: Id, caret: EventReport[5]): void {
  setActiveElement(mirror.document, elementAt(mirror, active));
  if (caret.length === 0) return;
  const field = elementAt(mirror, caret[0]);
  if (isHtml(field, 'input') || isHtml(field, 'textarea')) setSelection(field, caret[1], caret[2]);
}

function warnIfSlow(mirror: Mirror, type: string, ms: number, limit: number): void {
  if (ms > limit) mirror.host.log.warn({ event: type, ms: Math.round(ms) }, `A "${type}" listener was slow.`);
}

/** Keeps the event's target pending, and its form from submitting again, until the listeners have finished. */
async function awaitListeners(
  mirror: Mirror,
  viewer: Viewer,
  target: Node | Window,
  type: string,
  work: Promise<unknown>[],
  modals: Mirror['modals'],
): Promise<void> {
  const started = performance.now();
  const id = targetId(target);
  const done = Promise.all(work);
  const finish = viewer.addPending({ target, locksForm: type === 'submit' && submitsOnce(target), done });
  mirror.tell(viewer, operation(Op.PENDING, id, 1));
  await done;
  // On a shared page, the listeners' last writes still count as this viewer's own.
  if (mirror.host.shared) mirror.commit();
  finish();
  mirror.tell(viewer, operation(Op.PENDING, id, -1));
  // A listener that has waited for the user to answer a dialog was not the slow one.
  if (mirror.modals === modals) warnIfSlow(mirror, type, performance.now() - started, SLOW_ASYNC_MS);
}

/** Preact and Vue answer an event in a microtask, and what they write there must count as this viewer's own too. */
function awaitRender(mirror: Mirror, viewer: Viewer, target: Node | Window): void {
  const finish = viewer.addPending({ target, locksForm: false, done: Promise.resolve() });
  afterMicrotasks(() => {
    try {
      mirror.commit();
    } catch (error) {
      mirror.host.fail(error);
    }
    finish();
  });
}

/** `sender` is not the viewer when another acts on the viewer's behalf. */
export function takeEvent(mirror: Mirror, viewer: Viewer, report: EventReport, sender = viewer): void {
  const [id, type, bubbles, pace, active, caret, fields] = report;
  if (!mirror.needs.eventTypes.includes(type)) return;
  const target = id === WINDOW_ID ? windowOf(mirror.document) : mirror.table.find(id);
  if (!target || (isNode(target) && !isWithinReach(mirror, target, type))) return;
  const data = readFields(mirror, type, fields);
  if (type === 'submit' && !maySubmit(viewer, target, data.submitter, fields[0])) return;
  takeFocus(mirror, active, caret);

  const { modals, host } = mirror;
  const hasDeclarations = mirror.needs.modules.includes('listener-options');
  const started = performance.now();
  const work = mirror.dispatch(viewer, target, { type, bubbles, pace, data, visitor: sender.owner, hasDeclarations });
  const spent = performance.now() - started;
  host.counters.events++;
  host.counters.listenerMs += spent;
  warnIfSlow(mirror, type, spent, SLOW_MS);
  if (work) awaitListeners(mirror, viewer, target, type, work, modals).catch((error) => mirror.host.fail(error));
  else if (viewer.ownValues?.size) awaitRender(mirror, viewer, target);
}
