import { type App, editableGrid, type GridEdit, type Limits, type Room } from 'domcast';
import { type Action, type Board, openBoard } from './board.ts';
import { countries } from './countries.ts';
import { MAX_BYTES, readCsv, writeCsv } from './csv.ts';
import { holdsNumbers, isNumber, newKey, objection, toSheet, toTable } from './sheet.ts';
import { type Place, placeOf } from './view.ts';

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

/** Moving, selecting, the clipboard and undo all come with `editableGrid`. */
function editCells({ $, window, view, state, editorOf, moveTo, change }: Board): void {
  const table = $('table');

  function takesNumbers(field: GridEdit['field']): boolean {
    const { row, column } = placeOf(field);
    return row !== state.sheet.rows[0] && holdsNumbers(state.sheet, column);
  }

  editableGrid(table, {
    parse: (text, field) => (takesNumbers(field) ? text.trim() : text),
    validate: (text, field) =>
      text && takesNumbers(field) && !isNumber(text) ? 'This column takes numbers.' : undefined,
    save(edits, visitor) {
      const what = edits.length > 1 ? `${edits.length} cells` : `“${edits[0]!.field.getAttribute('aria-label')}”`;
      const placed = edits.map(({ field, text }) => ({ ...placeOf(field), text }));
      return change(visitor, { type: 'edits', edits: placed, news: `changed ${what}.` });
    },
  });

  table.addEventListener('focusin', (event) => {
    if (event.target instanceof window.HTMLInputElement) moveTo(event, placeOf(event.target));
  });

  function leaveTools(event: Event): void {
    const { at } = editorOf(event);
    // During a visitor's event, this reaches that visitor's browser alone.
    ((at && view.fieldAt(at)) ?? $('table input')).focus();
  }
  $('#tools').addEventListener('keydown', leaveTools, { keys: ['Escape'] });
}

function offerTools({ $, window, view, state, editorOf, moveTo, attempt }: Board): void {
  /** A button that acts on its user's cell. `next` is where that user goes, if not to the same cell. */
  function tool(
    selector: string,
    make: (at: Place, event: MouseEvent) => [action: Action, next?: Place | undefined],
  ): void {
    $(selector).addEventListener('click', (event) =>
      attempt(event, $(selector).title.toLowerCase(), () => {
        const { at } = editorOf(event);
        if (!at || !view.fieldAt(at)) throw new Error('Choose a cell first.');
        const [action, next] = make(at, event);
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

  const sort = (column: string, descending: boolean, { shiftKey }: MouseEvent): Action => ({
    type: 'sort',
    column,
    descending,
    adds: shiftKey,
    news: 'sorted the rows.',
  });
  tool('#ascending', ({ column }, event) => [sort(column, false, event)]);
  tool('#descending', ({ column }, event) => [sort(column, true, event)]);
  $('thead').addEventListener('click', (event) => {
    if (!(event.target instanceof window.HTMLButtonElement)) return;
    const header = event.target.closest('th')!;
    const { column } = placeOf(header.querySelector('input')!);
    return attempt(event, 'sort', () => sort(column, header.getAttribute('aria-sort') === 'ascending', event));
  });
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
