import type { App } from 'domcast';
import { DataTable, type TableChange, type TableModel } from 'domcast/components';

export const about = {
  title: 'A million rows',
  summary: 'Scroll, sort and filter a million rows while they change.',
  group: 'Data',
};

const ROWS = 1_000_000;
const COLUMNS = ['number', 'city', 'altitude', 'reading', 'level'];
const CITIES = ['Accra', 'Bergen', 'Cusco', 'Dhaka', 'Hanoi', 'Kyoto', 'Lima', 'Oslo', 'Perth', 'Quito', 'Tunis'];

/** A whole number below `limit` that looks random, and is the same for the same seed. */
const noise = (seed: number, limit: number): number => Math.floor(Math.abs(Math.sin(seed) * 1e6)) % limit;

/** Made-up readings, which change for as long as any table listens. */
class Sensors implements TableModel {
  readonly rowCount = ROWS;
  readonly columnCount = COLUMNS.length;
  readonly #listeners = new Set<(change: TableChange) => void>();
  #ticks = 0;
  #timer: NodeJS.Timeout | undefined;

  getColumnName(column: number): string {
    return COLUMNS[column]!;
  }

  getValueAt(row: number, column: number): unknown {
    if (column === 0) return row + 1;
    if (column === 1) return CITIES[noise(row, CITIES.length)];
    if (column === 2) return noise(row + 0.5, 4000);
    // Each sensor has a new reading at every tenth tick.
    return noise(row * 31 + Math.floor((this.#ticks + noise(row, 10)) / 10), 101);
  }

  subscribe(listener: (change: TableChange) => void): () => void {
    if (this.#listeners.size === 0) this.#timer = setInterval(() => this.#tick(), 250);
    this.#listeners.add(listener);
    return () => {
      this.#listeners.delete(listener);
      if (this.#listeners.size === 0) clearInterval(this.#timer);
    };
  }

  #tick(): void {
    this.#ticks++;
    for (const listener of this.#listeners) {
      for (const column of [3, 4]) listener({ type: 'update', row: 0, count: ROWS, column });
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
