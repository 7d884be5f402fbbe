// Joins the parts: the sheet that all nodes agree on, the people at it, and the document that shows both.

import { type App, ElementList, type Room, type Visitor } from 'domcast';
import { attend, type Member, newGuest, rename } from '../people.ts';
import { countries } from './countries.ts';
import { replicate } from './replica.ts';
import { apply, type Change, objection, type Sheet } from './sheet.ts';
import { type Editor, type Place, View } from './view.ts';

export type Board = Awaited<ReturnType<typeof openBoard>>;

/** A change, and what to tell everyone about it, as in "Ada sorted the rows". */
export type Action = Change & { news: string };

export async function openBoard(app: App, room: Room) {
  const { document, window, signal } = room;
  const $ = <E extends Element = HTMLElement>(selector: string) => document.querySelector<E>(selector)!;
  const view = new View($('table'));
  const people = new ElementList<Editor>($('#people'));
  const presence = app.topic<never, Member<Editor>>('grid:editors');
  const sheet = await replicate<Sheet, Action>(app, room, { name: 'grid', initial: countries, apply });
  const seats = new WeakMap<Visitor, { me: Editor; announce(): Promise<void> }>();
  let editors: Editor[] = [];

  function draw(action?: Action): void {
    if (document.title !== sheet.value.title) document.title = $('h1').textContent = sheet.value.title;
    if (action?.type === 'edit') view.showRow(sheet.value, action.row);
    else view.show(sheet.value);
    view.mark(editors);
    if (action) tell(action.news);
  }

  function tell(text: string, isError = false): void {
    $('#news').textContent = text;
    $('#news').classList.toggle('error', isError);
  }

  // Listeners only propose changes. The table changes when the topic hands them back, in one order for all nodes.
  sheet.onChange = draw;
  draw();
  await presence.onPresence(
    (members) => {
      editors = members.filter(({ online }) => online);
      people.setElementValues(editors);
      view.mark(editors);
    },
    { signal },
  );
  room.on('close', sheet.settled);
  room.on('join', (visitor) => {
    const me = { ...newGuest(), at: undefined };
    seats.set(visitor, { me, announce: attend(presence, visitor, () => me) });
  });

  const editorOf = (event: Event): Editor => seats.get(event.visitor!)!.me;

  /** Shows everyone the name and the place of an event's sender. */
  function moveTo(event: Event, at: Place | undefined): void {
    const { me, announce } = seats.get(event.visitor!)!;
    // There is one name field for all, but during an event it holds what that visitor has typed.
    Object.assign(me, rename(me, $<HTMLInputElement>('#name').value), { at });
    announce().catch((error) => room.log.warn({ err: error }, 'A place was not shared.'));
  }

  /** Proposes a change for an event's sender. If that fails, it says who could not do `what`, and why. */
  async function attempt(event: Event, what: string, make: () => Action | Promise<Action>): Promise<void> {
    const { name } = editorOf(event);
    try {
      const made = make();
      // With no needless wait, changes are proposed in the order of their events.
      const action = made instanceof Promise ? await made : made;
      const reason = objection(sheet.value, action);
      if (reason) throw new Error(reason);
      await sheet.propose({ ...action, news: `${name} ${action.news}` }).catch((error) => {
        room.log.warn({ err: error }, 'A change was not stored.');
        throw new Error('The server cannot store changes just now. Try again.');
      });
    } catch (error) {
      tell(`${name} could not ${what}. ${error instanceof Error ? error.message : error}`, true);
    }
  }

  $('#name').addEventListener('change', (event) => moveTo(event, editorOf(event).at));
  return { $, window, view, sheet, editorOf, moveTo, attempt };
}
