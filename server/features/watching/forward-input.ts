// Takes what a watcher's browser says about a copy of a document, and does it to the document itself.

import type { ControlValue } from '../../../protocol/controls.ts';
import { EVENT, type EventReport, type InputMessage, NODE_KEY, type ValueReport } from '../../../protocol/messages.ts';
import { type Id, WINDOW_ID } from '../../../protocol/nodes.ts';
import { idOf, isElement, isHtml } from '../../dom/index.ts';
import { eventFields, type Mirror, takeEvent, takeValues, type Viewer } from '../../mirror/index.ts';

export interface Forwarding {
  copy: Mirror;
  source: Mirror;
  /** The viewer on whose behalf watchers act. Undefined if they may not. */
  owner: Viewer | undefined;
  sourceOf(copy: Node | undefined): Node | undefined;
}

/** No node has this id. */
const NONE = Number.MAX_SAFE_INTEGER;

function sourceId({ copy, sourceOf }: Forwarding, id: unknown): Id {
  const source = sourceOf(copy.table.find(id));
  return (source && idOf(source)) || NONE;
}

function forwardValues(forwarding: Forwarding, watcher: Viewer, reports: ValueReport[]): void {
  const { copy, source, owner } = forwarding;
  for (const [id, value, typed] of reports) {
    const shown = copy.table.find(id);
    if (!isElement(shown) || !typed) continue;
    const control = source.table.find(sourceId(forwarding, id));
    // The files are on the watcher's machine, where the owner's upload could not reach them.
    if (owner && isElement(control) && !(isHtml(control, 'input') && control.type === 'file')) {
      const own: ControlValue = Array.isArray(value) ? value.map((option) => sourceId(forwarding, option)) : value;
      source.flushWrites();
      takeValues(source, owner, Infinity, [[idOf(control), own, true]]);
      source.correct(owner, control);
    }
    copy.correct(watcher, shown);
  }
}

/** Every node in an event's data is looked up, so that no id of the copy's is taken for one of the source's. */
function forwardJson(forwarding: Forwarding, field: unknown): unknown {
  if (!Array.isArray(field)) return field;
  try {
    const data = JSON.parse(`${field[0]}`, (key, value) => (key === NODE_KEY ? sourceId(forwarding, value) : value));
    return [JSON.stringify(data)];
  } catch {
    return null;
  }
}

function forwardEvent(forwarding: Forwarding, report: EventReport): EventReport {
  const [target, type, bubbles, pace, active, caret, fields] = report;
  const isNodeField = (index: number): boolean => /^(relatedTarget|submitter)$/.test(eventFields(type)[index] ?? '');
  return [
    target === WINDOW_ID ? target : sourceId(forwarding, target),
    type,
    bubbles,
    pace,
    sourceId(forwarding, active),
    caret.length === 0 ? caret : [sourceId(forwarding, caret[0]), caret[1], caret[2]],
    fields.map((field, index) =>
      field && isNodeField(index) ? sourceId(forwarding, field) : forwardJson(forwarding, field),
    ),
  ];
}

export function forwardInput(forwarding: Forwarding, watcher: Viewer, message: InputMessage): void {
  const { source, owner } = forwarding;
  forwardValues(forwarding, watcher, message[2]);
  if (owner && message[0] === EVENT) takeEvent(source, owner, forwardEvent(forwarding, message[3]), watcher);
}
