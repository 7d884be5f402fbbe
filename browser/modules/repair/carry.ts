// Takes the events that an old session never handled over to the new one, whose nodes have other ids.

import type { ControlValue } from '../../../protocol/controls.ts';
import { EVENT, type EventReport, type Message, NODE_KEY, NOTE, type ValueReport } from '../../../protocol/messages.ts';
import { type Id, WINDOW_ID } from '../../../protocol/nodes.ts';
import { decode } from '../../codec.ts';
import { announce, call, get } from '../../dom.ts';
import type { Queued } from '../../outbox.ts';
import {
  extensions,
  fieldNames,
  held,
  idOf,
  markPending,
  outbox,
  postValues,
  readControl,
  reportedValues,
  serverNodeOf,
} from '../shared/core.ts';
import { rememberRows } from './rows.ts';

interface Unhandled {
  queued: Queued;
  values: ValueReport[];
  event?: EventReport | undefined;
}

/** Gives what a node is to be called, for its old id. */
type Rename = (id: Id) => Id;

function read(queued: Queued): Unhandled {
  const message = decode(queued[0].buffer) as Message;
  const values = message[0] === NOTE ? [] : (message[2] ?? []);
  return { queued, values, event: message[0] === EVENT ? message[3] : undefined };
}

/** The event's fields, with each node that they name renamed. */
function renameFields([, type, , , , , fields]: EventReport, rename: Rename): unknown[] {
  return fields.map((field, index) => {
    const name = fieldNames.get(type)![index];
    if (name === 'submitter' || name === 'relatedTarget') return rename(Number(field));
    if (!Array.isArray(field) || typeof field[0] !== 'string') return field;
    return [JSON.stringify(JSON.parse(field[0], (key, value) => (key === NODE_KEY ? rename(value) : value)))];
  });
}

/** The nodes that an event is about. The window is none. */
function subjectsOf(event: EventReport): Id[] {
  const ids = [event[0]];
  renameFields(event, (id) => ids.push(id));
  return ids.filter((id) => id !== WINDOW_ID);
}

function renameEvent(event: EventReport, rename: Rename): EventReport {
  const [target, type, bubbles, pace, active, caret] = event;
  const selection: EventReport[5] = caret.length === 0 ? [] : [rename(caret[0]), caret[1], caret[2]];
  return [rename(target), type, bubbles, pace, rename(active), selection, renameFields(event, rename)];
}

/** The script remembers a reported value only as text. What the control holds now tells its type. */
function parseValue(text: string, present: ControlValue): ControlValue {
  if (typeof present === 'boolean') return text === 'true';
  if (typeof present === 'string') return text;
  if (typeof present === 'number') return Number(text) || 0;
  return text.split(',').filter(Boolean).map(Number);
}

/** What the old session had of each draft. The new one's listeners must find that, and nothing that was typed later. */
function draftsAsHandled(drafts: Set<Node>, messages: Unhandled[]): ValueReport[] {
  const texts = new Map([...drafts].map((control) => [idOf(control), reportedValues.get(control)]));
  for (const { queued, values } of messages.toReversed())
    for (const [index, [id]] of values.entries()) texts.set(id, queued[2]![index]);
  return [...drafts].flatMap((control): ValueReport[] => {
    const [text, present] = [texts.get(idOf(control)), readControl(control)];
    if (text === undefined || present === undefined) return [];
    const isFiles = control instanceof HTMLInputElement && control.files;
    return [[idOf(control), isFiles ? present : parseValue(text, present), true]];
  });
}

function reportUndelivered(target: EventTarget | null | undefined): void {
  announce(target instanceof Node && get(target, 'isConnected') ? target : document, 'error', 'undelivered');
}

/** Call it while `nodes` have their old ids, and its result once the repair has given them the new ones. */
export function takeUnhandled(nodes: Node[], drafts: Set<Node>): () => void {
  extensions.$sendWaiting?.();
  // With no farewell, the old session may have handled any message that it was sent.
  const inDoubt = outbox.$hadFarewell ? 0 : outbox.$sent;
  const messages = outbox.$queue.splice(0).map(read);
  const early = held.splice(0).map((seen) => ({ seen, node: seen[1].find(serverNodeOf) }));
  outbox.$hadFarewell = false;
  outbox.$sent = 0;

  const formerNodes = new Map(nodes.filter(idOf).map((node) => [idOf(node), node]));
  const subjects = messages.flatMap(({ event }) => (event ? subjectsOf(event) : [])).map((id) => formerNodes.get(id));
  const isAsItWas = rememberRows(
    new Set([...subjects, ...early.map(({ node }) => node)].filter((node) => node instanceof Node)),
  );
  const handledDrafts = draftsAsHandled(drafts, messages);
  const rename: Rename = (id) => idOf(formerNodes.get(id));

  /** Only drafts go. Any other control now holds what the new session gave it. */
  const renameValues = (values: ValueReport[]): ValueReport[] =>
    values.flatMap(([id, value, typed]): ValueReport[] => {
      const control = formerNodes.get(id);
      if (!control || !drafts.has(control) || !idOf(control)) return [];
      const isChoice = control instanceof HTMLSelectElement && Array.isArray(value);
      return [[idOf(control), isChoice ? value.map((option) => rename(Number(option))) : value, typed]];
    });

  return () => {
    const isKept = (id: Id): boolean => formerNodes.has(id) && isAsItWas(formerNodes.get(id)!);
    const carried = new Set(messages.slice(inDoubt).filter(({ event }) => event && subjectsOf(event).every(isKept)));
    const lost: (EventTarget | null | undefined)[] = [];
    for (const element of call<Element[]>(document, 'querySelectorAll', '[data-domcast-pending]'))
      markPending(element, -Infinity);

    // One at a time, since together they may be too large for a message.
    if (carried.size > 0) for (const value of renameValues(handledDrafts)) postValues([value]);
    for (const message of messages) {
      const { queued, values, event } = message;
      const kept = renameValues(values);
      if (event && carried.has(message) && postValues(kept, renameEvent(event, rename), queued[1])) {
        // Modules know a message by its entry.
        outbox.$queue.push(Object.assign(queued, outbox.$queue.pop()));
        continue;
      }
      if (carried.size > 0 && kept.length > 0) postValues(kept);
      if (event) lost.push(queued[1]);
      queued[1] = undefined;
    }
    for (const { seen, node } of early) {
      if (!(node instanceof Node) || isAsItWas(node)) held.push(seen);
      else lost.push(seen[0].target);
    }
    lost.forEach(reportUndelivered);
  };
}
