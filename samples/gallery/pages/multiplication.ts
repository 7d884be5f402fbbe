import type { App } from 'domcast';
import { DataTable, type TableModel } from 'domcast/components';

export const about = {
  title: 'Multiplication table',
  summary: 'A table model of a few lines, with a renderer.',
  group: 'Data',
};

const model: TableModel = {
  rowCount: 12,
  columnCount: 12,
  getColumnName: (column) => `× ${column + 1}`,
  getValueAt: (row, column) => (row + 1) * (column + 1),
};

export default function (app: App): void {
  app.page('/gallery/multiplication', new URL('./multiplication.html', import.meta.url), ({ document }) => {
    const table = new DataTable(document.querySelector('#table')!, {
      model,
      label: 'Multiplication table',
      selection: 'none',
      resizable: false,
      renderer({ element, value, row, column }) {
        element.textContent = `${value}`;
        if (column === 0 || row === column) element.setAttribute('data-kind', column === 0 ? 'factor' : 'square');
      },
    });
    table.on('action', ({ row, column, value }) => {
      document.querySelector('output')!.textContent = `${row + 1} × ${column + 1} = ${value}`;
    });
  });
}
