import type { App } from 'domcast';
import { DataTable, type TableChange, type TableModel } from 'domcast/components';

export const about = {
  title: 'A million rows',
  summary: 'Scroll, sort and filter a million rows while they change.',
  group: 'Data',
};

const ROWS = 1_000_000;
const COLUMNS = ['number', 'city', 'reading', 'level'];
const CITIES = ['Accra', 'Bergen', 'Cusco', 'Dhaka', 'Hanoi', 'Kyoto', 'Lima', 'Oslo', 'Perth', 'Quito', 'Tunis'];
/** Each tick changes one row in this many. */
const STRIDE = 211;

/** Made-up readings, which change for as long as any table listens. */
class Sensors implements TableModel {
  readonly rowCount = ROWS;
  readonly columnCount = COLUMNS.length;
  readonly #readings = new Uint8Array(ROWS).map(() => Math.random() * 101);
  readonly #listeners = new Set<(change: TableChange) => void>();
  #timer: NodeJS.Timeout | undefined;

  getColumnName(column: number): string {
    return COLUMNS[column]!;
  }

  getValueAt(row: number, column: number): unknown {
    if (column === 0) return row + 1;
    return column === 1 ? CITIES[(row * 7) % CITIES.length] : this.#readings[row];
  }

  subscribe(listener: (change: TableChange) => void): () => void {
    if (this.#listeners.size === 0) this.#timer = setInterval(() => this.#tick(), 100);
    this.#listeners.add(listener);
    return () => {
      this.#listeners.delete(listener);
      if (this.#listeners.size === 0) clearInterval(this.#timer);
    };
  }

  #tick(): void {
    for (let row = Math.floor(Math.random() * STRIDE); row < ROWS; row += STRIDE) {
      this.#readings[row] = Math.random() * 101;
      for (const listener of this.#listeners) {
        listener({ type: 'cell', row, column: 2 });
        listener({ type: 'cell', row, column: 3 });
      }
    }
  }
}

export default function (app: App): void {
  let model: Sensors | undefined;
  app.page('/gallery/million-rows', new URL('./million-rows.html', import.meta.url), ({ document }) => {
    model ??= new Sensors();
    const table = new DataTable(document.querySelector('#table')!, { model, selection: 'multiple' });
    const field = document.querySelector('input')!;
    const showCounts = (): void => {
      const [rows, selected] = [table.rowCount, table.selectedCount].map((count) => count.toLocaleString('en'));
      document.querySelector('output')!.textContent = `${rows} rows, ${selected} selected`;
    };
    const filter = async (): Promise<void> => {
      table.filter = field.value;
      await table.ready();
      showCounts();
    };
    field.addEventListener('input', filter, { debounce: 200 });
    table.on('selection', showCounts);
    showCounts();
  });
}
