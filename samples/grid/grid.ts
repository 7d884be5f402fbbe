import type { App, Limits, Room, Visitor } from 'domcast';
import { type Action, type Board, openBoard } from './board.ts';
import { countries } from './countries.ts';
import { MAX_BYTES, readCsv, writeCsv } from './csv.ts';
import { newKey, objection, textAt, toSheet, toTable } from './sheet.ts';
import { fromField, type Place, placeOf, toField } from './view.ts';

/** The sheet is the room's state, so the app must keep a large one, and for long. */
export const gridLimits: Partial<Limits> = { stateBytes: 4 * 1024 * 1024, stateMs: 365 * 24 * 60 * 60_000 };

export function grid(app: App): void {
  async function mount(room: Room): Promise<void> {
    const board = await openBoard(app, room);
    editCells(board);
    offerTools(board);
    offerFiles(board);
  }
  app.sharedPage('/grid', new URL('./grid.html', import.meta.url), mount, { scope: 'cluster' });
}

/** During a visitor's event, these reach that visitor's browser alone. */
function enter(field: HTMLInputElement | undefined): void {
  field?.focus();
  field?.select();
}

function editCells({ $, window, view, state, editorOf, moveTo, attempt }: Board): void {
  const table = $('table');
  const lastTools = new WeakMap<Visitor, HTMLElement>();
  const fieldOf = ({ target }: Event) => (target instanceof window.HTMLInputElement ? target : undefined);

  function save(event: Event): void {
    const field = fieldOf(event);
    if (!field) return;
    const { row, column } = placeOf(field);
    moveTo(event, { row, column });
    if (field.value === toField(textAt(state.sheet, row, column))) return;
    const text = fromField(field.value);
    // Writing the draft back ends it: the text is now everyone's, and a later edit by another may replace it.
    field.value = toField(text);
    const label = field.getAttribute('aria-label');
    attempt(event, `save “${label}”`, () => ({ type: 'edit', row, column, text, news: `changed “${label}”.` }));
  }

  function stepUpOrDown(event: KeyboardEvent): void {
    const field = fieldOf(event)!;
    const next = view.fieldAt(placeOf(field), event.key === 'ArrowUp' || event.shiftKey ? -1 : 1);
    if (next) enter(next);
    else save(event);
  }

  /** The caret moves as usual until it is at the edge of the text. */
  function stepSideways(event: KeyboardEvent): void {
    if (event.shiftKey || event.ctrlKey || event.altKey || event.metaKey) return;
    const field = fieldOf(event)!;
    const left = event.key === 'ArrowLeft';
    const atEdge = left ? field.selectionStart === 0 : field.selectionEnd === field.value.length;
    if (atEdge) enter(view.fieldAt(placeOf(field), 0, left ? -1 : 1));
  }

  function leaveCell(event: Event): void {
    const field = fieldOf(event)!;
    if (field.value !== field.defaultValue) field.value = field.defaultValue;
    else (lastTools.get(event.visitor!) ?? $('#tools button')).focus();
  }

  function leaveTools(event: Event): void {
    const { at } = editorOf(event);
    if (event.target instanceof window.HTMLElement) lastTools.set(event.visitor!, event.target);
    enter((at && view.fieldAt(at)) ?? $<HTMLInputElement>('table input'));
  }

  table.addEventListener('focusin', (event) => fieldOf(event) && moveTo(event, placeOf(fieldOf(event)!)));
  table.addEventListener('focusout', save);
  // The browser reports a focusout that a restart of the server kept from being delivered.
  table.addEventListener('domcast:error', save);
  table.addEventListener('keydown', stepUpOrDown, { keys: ['ArrowUp', 'ArrowDown', 'Enter'], preventDefault: true });
  table.addEventListener('keydown', stepSideways, { keys: ['ArrowLeft', 'ArrowRight'] });
  table.addEventListener('keydown', leaveCell, { keys: ['Escape'] });
  $('#tools').addEventListener('keydown', leaveTools, { keys: ['Escape'] });
}

function offerTools({ $, view, state, editorOf, moveTo, attempt }: Board): void {
  /** A button that acts on its user's cell. `next` is where that user goes, if not to the same cell. */
  function tool(selector: string, make: (at: Place) => [action: Action, next?: Place | undefined]): void {
    $(selector).addEventListener('click', (event) =>
      attempt(event, $(selector).title.toLowerCase(), () => {
        const { at } = editorOf(event);
        if (!at || !view.fieldAt(at)) throw new Error('Choose a cell first.');
        const [action, next] = make(at);
        if (next && !objection(state.sheet, action)) moveTo(event, next);
        return action;
      }),
    );
  }

  for (const line of ['row', 'column'] as const) {
    const axis = `${line}s` as const;
    tool(`#insert-${line}`, (at) => {
      const key = newKey();
      const action: Action = { type: 'insert', axis, key, after: at[line], news: `inserted a ${line}.` };
      return [action, { ...at, [line]: key }];
    });
    tool(`#remove-${line}`, (at) => {
      const keys = state.sheet[axis];
      const action: Action = { type: 'remove', axis, key: at[line], news: `removed a ${line}.` };
      return [action, { ...at, [line]: keys[keys.indexOf(at[line]) + 1] ?? keys.at(-2) }];
    });
    tool(`#${line}-back`, (at) => [{ type: 'move', axis, key: at[line], by: -1, news: `moved a ${line}.` }]);
    tool(`#${line}-on`, (at) => [{ type: 'move', axis, key: at[line], by: 1, news: `moved a ${line}.` }]);
  }
  tool('#ascending', ({ column }) => [{ type: 'sort', column, descending: false, news: 'sorted the rows.' }]);
  tool('#descending', ({ column }) => [{ type: 'sort', column, descending: true, news: 'sorted the rows.' }]);
}

function offerFiles({ $, state, attempt }: Board): void {
  const picker = $<HTMLInputElement>('#open');
  picker.addEventListener('change', (event) => {
    const [file] = picker.files ?? [];
    if (!file) return;
    return attempt(event, `open ${file.name}`, async () => {
      const [upload] = await event.visitor!.upload(picker, { maxBytes: MAX_BYTES });
      const { table, title, notes } = readCsv(await upload!.bytes());
      const opened = toSheet((title || file.name.replace(/\.\w+$/, '')).slice(0, 200), table);
      return { type: 'replace', sheet: opened, news: [`opened ${file.name}.`, ...notes].join(' ') };
    });
  });

  $('#save').addEventListener('click', async ({ visitor }) => {
    await visitor!.download(`${state.sheet.title}.csv`, writeCsv(toTable(state.sheet)), { type: 'text/csv' });
  });

  $('#reset').addEventListener('click', (event) =>
    attempt(event, 'reset the table', () => ({ type: 'replace', sheet: countries, news: 'reset the table.' })),
  );
}
