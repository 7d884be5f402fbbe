// Takes what a watcher's browser says about a copy of a document, and does it to the document itself.

import type { ControlValue } from '../../../protocol/controls.ts';
import { EVENT, type EventReport, NODE_KEY } from '../../../protocol/messages.ts';
import { type Id, WINDOW_ID } from '../../../protocol/nodes.ts';
import { idOf, isElement, isHtml } from '../../dom/index.ts';
import { eventFields, type Mirror, takeEvent, takeValues, type Viewer } from '../../mirror/index.ts';
import type { Projection } from './projection.ts';

/** The id in the source of the node that has this id in the copy. */
type SourceId = (id: unknown) => Id;

/** No node has this id. */
const NONE = Number.MAX_SAFE_INTEGER;

/** Every node in an event's data is looked up, so that no id of the copy's is taken for one of the source's. */
function forwardJson(sourceId: SourceId, field: unknown): unknown {
  if (!Array.isArray(field)) return field;
  try {
    const data = JSON.parse(`${field[0]}`, (key, value) => (key === NODE_KEY ? sourceId(value) : value));
    return [JSON.stringify(data)];
  } catch {
    return null;
  }
}

function forwardEvent(sourceId: SourceId, report: EventReport): EventReport {
  const [target, type, bubbles, pace, active, caret, fields] = report;
  const isNodeField = (index: number): boolean => /^(relatedTarget|submitter)$/.test(eventFields(type)[index] ?? '');
  return [
    target === WINDOW_ID ? target : sourceId(target),
    type,
    bubbles,
    pace,
    sourceId(active),
    caret.length === 0 ? caret : [sourceId(caret[0]), caret[1], caret[2]],
    fields.map((field, index) => (field && isNodeField(index) ? sourceId(field) : forwardJson(sourceId, field))),
  ];
}

/** `owner` is the viewer on whose behalf watchers act, or undefined if they may not. */
export function forwardInput(copy: Mirror, source: Mirror, projection: Projection, owner: Viewer | undefined): void {
  const sourceId: SourceId = (id) => {
    const node = projection.sourceOf(copy.table.find(id));
    return (node && idOf(node)) || NONE;
  };
  copy.interceptInput((watcher, message) => {
    for (const [id, value, typed] of message[2]) {
      const shown = copy.table.find(id);
      if (!isElement(shown) || !typed) continue;
      const control = source.table.find(sourceId(id));
      // The files are on the watcher's machine, where the owner's upload could not reach them.
      if (owner && isElement(control) && !(isHtml(control, 'input') && control.type === 'file')) {
        const own: ControlValue = Array.isArray(value) ? value.map(sourceId) : value;
        source.flushWrites();
        takeValues(source, owner, Infinity, [[idOf(control), own, true]]);
        source.correct(owner, control);
      }
      copy.correct(watcher, shown);
    }
    if (owner && message[0] === EVENT) takeEvent(source, owner, forwardEvent(sourceId, message[3]), watcher);
  });
}
