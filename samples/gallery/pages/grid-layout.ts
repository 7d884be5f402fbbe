import { type App, DomcastError } from 'domcast';
import { Grid, type GridData, Row } from 'domcast/components';

export const about = {
  title: 'Grid layout',
  summary: 'Tiles that span, name their cells, and flow around each other.',
  group: 'Layout',
};

const TILES: GridData[] = [
  {},
  { columnSpan: 2 },
  { rowSpan: 2 },
  {},
  { columnSpan: 2 },
  {},
  { row: 0, column: 1, rowSpan: 2 },
  { row: 2, column: 3 },
];

export default function (app: App): void {
  app.page('/gallery/grid-layout', new URL('./grid-layout.html', import.meta.url), ({ document }) => {
    const board = document.querySelector('#board')!;
    const fill = document.querySelector('select')!;
    const form = document.querySelector('form')!;
    const problem = document.querySelector('.error')!;
    const pattern = board.querySelector('template')!.content.querySelector('div')!;
    new Row(form, { spacing: '0.5rem', verticalAlign: 'end', wrap: true });

    function addTile(grid: Grid, data: GridData): void {
      const tile = document.importNode(pattern, true);
      const { row, rowSpan = 1, columnSpan = 1 } = data;
      tile.querySelector('b')!.textContent = `${grid.element.childElementCount + 1} `;
      tile.querySelector('small')!.textContent = `(${columnSpan} × ${rowSpan})`;
      tile.classList.toggle('placed', row !== undefined);
      grid.add(tile, data);
    }

    function build(): Grid {
      const tracks = fill.value === 'across' ? { columns: 4 } : { rows: 4 };
      const grid = new Grid(board, { ...tracks, spacing: '0.5rem', rowHeight: '4rem' });
      for (const data of TILES) addTile(grid, data);
      return grid;
    }

    let grid = build();
    fill.addEventListener('change', () => {
      grid.dispose();
      grid = build();
      problem.textContent = '';
    });
    form.addEventListener('submit', () => {
      const fields = [...form.querySelectorAll('input')].map((input) => [input.name, Math.min(input.valueAsNumber, 7)]);
      try {
        addTile(grid, Object.fromEntries(fields));
        problem.textContent = '';
      } catch (error) {
        if (!(error instanceof DomcastError)) throw error;
        problem.textContent = error.message;
      }
    });
  });
}
