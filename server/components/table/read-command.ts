import { type Area, EFFECTS, type TableCommand } from '../../../protocol/cells/data-table.ts';

const isWhole = (value: unknown): value is number => Number.isSafeInteger(value);
const keysIn = (value: unknown): number[] | undefined =>
  Array.isArray(value) && value.every(isWhole) ? value : undefined;

/** Undefined for anything that the table's script would not have sent. */
export function readCommand(data: Record<string, unknown>): TableCommand | undefined {
  const { type, text, column, rows, pixels, place } = data;
  const row = isWhole(data.row) ? data.row : undefined;
  const area: Area = { rows: keysIn(rows), columns: keysIn(data.columns) };
  if (type === 'all' || type === 'undo' || type === 'redo' || type === 'dismiss') return { type };
  if (type === 'cancel') return { type, drops: data.drops === true };
  if (type === 'copy') return { type, ...area };
  if (type === 'save' || type === 'paste') return typeof text === 'string' ? { type, text, ...area } : undefined;
  if (!isWhole(column)) return undefined;
  if (type === 'open' || type === 'act') return { type, row, column };
  if (type === 'sort') return { type, column, adds: data.adds === true };
  if (type === 'widen' && isWhole(pixels)) return { type, column, pixels };
  if (type === 'place' && isWhole(place)) return { type, column, place };
  const effect = EFFECTS.find((name) => name === data.effect);
  const by = (['key', 'up', 'space', 'pointer'] as const).find((name) => name === data.by);
  return type === 'move' && isWhole(rows) && effect && by ? { type, rows, row, column, effect, by } : undefined;
}
