// Joins the parts: the sheet, the people at it, and the document that shows both.

import { type App, ElementList, type Room, type Visitor } from 'domcast';
import { newGuest, rename } from '../people.ts';
import { sheetFromTopic } from './migrate.ts';
import { type Change, changed, type Sheet } from './sheet.ts';
import { type Editor, type Place, View } from './view.ts';

export type Board = Awaited<ReturnType<typeof openBoard>>;

/** A change, and what to tell everyone about it, as in "Ada sorted the rows". */
export type Action = Change & { news: string };

export async function openBoard(app: App, room: Room) {
  const { document, window } = room;
  const $ = <E extends Element = HTMLElement>(selector: string) => document.querySelector<E>(selector)!;
  const view = new View($('table'));
  const people = new ElementList<Editor>($('#people'));
  const editors = new WeakMap<Visitor, Editor>();
  const state = room.state as { sheet: Sheet };
  state.sheet ??= await sheetFromTopic(app);

  function draw(action?: Action): void {
    const { sheet } = state;
    if (document.title !== sheet.title) document.title = $('h1').textContent = sheet.title;
    if (action?.type === 'edits' && action.edits.length === 1) view.showRow(sheet, action.edits[0]!.row);
    else view.show(sheet);
    drawPeople();
  }

  function drawPeople(): void {
    const present = room.visitors.filter(({ connected }) => connected).map((visitor) => editors.get(visitor)!);
    people.sync(
      present.map((editor) => ({ ...editor })),
      ({ id }) => id,
    );
    view.mark(present);
  }

  function tell(text: string, isError = false): void {
    $('#news').textContent = text;
    $('#news').classList.toggle('error', isError);
  }

  draw();
  room.on('join', (visitor) => {
    editors.set(visitor, { ...newGuest(), at: undefined });
    visitor.on('connect', drawPeople).on('disconnect', drawPeople);
  });
  room.on('leave', drawPeople);

  const editorOf = (event: Event): Editor => editors.get(event.visitor!)!;

  /** Shows everyone the name and the place of an event's sender. */
  function moveTo(event: Event, at: Place | undefined): void {
    const me = editorOf(event);
    // There is one name field for all, but during an event it holds what that visitor has typed.
    Object.assign(me, rename(me, $<HTMLInputElement>('#name').value), { at });
    drawPeople();
  }

  /** Makes a visitor's change at once, and has it stored. Gives the reason if it cannot be made. */
  function change(visitor: Visitor, action: Action): string | undefined {
    const next = changed(state.sheet, action);
    if (typeof next === 'string') return next;
    state.sheet = next;
    draw(action);
    const news = `${editors.get(visitor)!.name} ${action.news}`;
    room.save().then(
      () => tell(news),
      () => tell(`${news} That is not stored yet, and the server keeps trying.`, true),
    );
    return undefined;
  }

  /** Makes a change for an event's sender. If that fails, it says who could not do `what`, and why. */
  async function attempt(event: Event, what: string, make: () => Action | Promise<Action>): Promise<void> {
    try {
      const made = make();
      // With no needless wait, changes are made in the order of their events.
      const reason = change(event.visitor!, made instanceof Promise ? await made : made);
      if (reason) throw new Error(reason);
    } catch (error) {
      tell(`${editorOf(event).name} could not ${what}. ${error instanceof Error ? error.message : error}`, true);
    }
  }

  $('#name').addEventListener('change', (event) => moveTo(event, editorOf(event).at));
  return { $, window, view, state, editorOf, moveTo, change, attempt };
}
