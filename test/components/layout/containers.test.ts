import { once } from 'node:events';
import { createServer } from 'node:http';
import { parseDocument } from 'domcast';
import { Column, Grid, Panel, Row } from 'domcast/components';
import { describe, onTestFinished } from 'vitest';
import { testApp } from '../../support/app.ts';
import { expect, test } from '../../support/live.ts';
import { boxOf, pageWith, VIEWPORT, violations } from './support.ts';

const block = (document, id) => Object.assign(document.createElement('div'), { id });
const boxes = async (page, ids) =>
  Object.fromEntries(await Promise.all([...ids].map(async (id) => [id, await boxOf(page, `#${id}`)])));

describe('rows, columns and panels', () => {
  test('a row spaces, insets, grows and aligns its children, in any unit', async ({ open }) => {
    const { page, row, $, flush, expectMirrored } = await open(
      pageWith(''),
      ({ document }) => {
        const row = new Row(document.body, {
          width: '50%',
          height: 100,
          spacing: '1em',
          insets: '5px 2em',
          verticalAlign: 'center',
        });
        row.add(block(document, 'a'), { width: '5em', height: 20 });
        row.addStrut(30);
        row.add(block(document, 'b'), { grow: 1, verticalAlign: 'stretch' });
        row.add(block(document, 'c'), { grow: 2, height: 10, verticalAlign: 'end', insets: { left: 20 } });
        return { row };
      },
      VIEWPORT,
    );
    expect(await boxes(page, 'abc')).toEqual({ a: [20, 40, 50, 20], b: [120, 5, 110, 90], c: [260, 85, 220, 10] });
    row
      .set({ spacing: undefined, insets: 0 })
      .remove($('#b'))
      .setLayout($('#c'), { width: 40, height: 40, align: 'end' });
    await flush();
    expect(await boxes(page, 'ac')).toEqual({ a: [0, 40, 50, 20], c: [460, 30, 40, 40] });
    await expectMirrored();
  });

  test('a column holds components, and a panel takes its pattern and content from the page', async ({ open }) => {
    const { page } = await open(
      pageWith(
        '<main><div class="domcast-column"><section class="domcast-panel" id="a"><p id="b">Hi</p></section></div></main>',
      ),
      ({ document }, $) => {
        const column = new Column($('main'), { width: 200, height: 300, align: 'end', label: 'Tools' });
        const panel = new Panel(column.element, { align: 'center', verticalAlign: 'end', insets: 9 });
        column.setLayout(panel, { grow: 1, align: 'stretch' }).addStrut('2em');
        panel.setLayout($('#b'), { width: 20, height: 20 });
        column.add(block(document, 'c'), { width: '25%', height: 30 });
      },
    );
    expect(await boxes(page, 'abc')).toEqual({ a: [0, 0, 200, 250], b: [90, 220, 20, 20], c: [150, 270, 50, 30] });
    expect(await violations(page)).toEqual([]);
  });

  test('sizes hold under a policy that forbids inline styles', async ({ open }) => {
    const { page, expectMirrored } = await open('<body>', ({ document, response }) => {
      response.setHeader('content-security-policy', "default-src 'self'");
      new Row(document.body, { insets: 12 }).add(block(document, 'a'), { width: 70, height: 30 });
    });
    await expect.poll(() => boxOf(page, '#a')).toEqual([20, 20, 70, 30]);
    await expectMirrored();
  });

  test('sizes hold under such a policy that is added after the page was made, as by a proxy', async ({ visit }) => {
    const { app } = testApp();
    app.page('/', { html: '<!doctype html><body>' }, ({ document }) => {
      new Row(document.body, { insets: 12 }).add(block(document, 'a'), { width: 70, height: 30 });
    });
    const server = createServer((request, response) => {
      const writeHead = response.writeHead.bind(response);
      response.writeHead = (...head) => {
        response.setHeader('content-security-policy', "default-src 'self'");
        return writeHead(...head);
      };
      app.handle(request, response);
    });
    app.attach(server);
    onTestFinished(() => server.close().closeAllConnections());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const page = await visit(`http://127.0.0.1:${server.address().port}/`);
    await expect.poll(() => boxOf(page, '#a')).toEqual([20, 20, 70, 30]);
  });

  test("a child's own styles outlast its layout data", () => {
    const { body } = parseDocument('<p style="color: red">');
    const child = body.firstElementChild;
    new Row(body).add(child, { width: 10, grow: 1 });
    new Grid(body, { columns: 2 }).add(child);
    expect(child.style.cssText).toBe('color: red;');
  });

  test.for([
    { spacing: '12' },
    { width: 'wide' },
    { height: Number.NaN },
    { insets: '1px; color: red' },
    { width: 'url("a")' },
    { align: 'left' },
  ])('refuses %o and leaves the page alone', (options) => {
    const { body } = parseDocument('');
    expect(() => new Row(body, options)).toThrow(Object.keys(options)[0]);
    expect(body.innerHTML).toBe('');
  });

  test.for(['2ex', '1.5rem', '100dvh', '0', 'calc((100% - 2em) / 3)', 'var(--side, 4ch)', 'max-content'])(
    'takes %s',
    (width) => {
      expect(new Row(parseDocument('').body, { width }).element.style.width).toBe(width === '0' ? '0px' : width);
    },
  );
});

describe('a grid', () => {
  /** Lays children out in cells of 50 px, and reads back from the screen which is where. */
  async function picture(open, options, children) {
    const { page } = await open(pageWith(''), ({ document }) => {
      const grid = new Grid(document.body, { rowHeight: 50, columnWidth: '5em', width: 'max-content', ...options });
      for (const [id, data] of Object.entries(children)) grid.add(block(document, id), data);
    });
    return page.$eval('.domcast-grid', ({ offsetWidth, offsetHeight }) => {
      const centres = (length) => Array.from({ length: length / 50 }, (_, index) => index * 50 + 25);
      return centres(offsetHeight).map((y) =>
        centres(offsetWidth)
          .map((x) => document.elementFromPoint(x, y).id || '.')
          .join(''),
      );
    });
  }

  test('flows across around placed children, and leaves holes empty', async ({ open }) => {
    const children = {
      a: {},
      b: { columnSpan: 2 },
      c: { columnSpan: 2 },
      d: { rowSpan: 2 },
      e: {},
      p: { row: 0, column: 1, rowSpan: 2 },
      q: { row: 3, column: 0 },
    };
    expect(await picture(open, { columns: 4 }, children)).toEqual(['apbb', '.pcc', '.de.', 'qd..']);
  });

  test('flows down a fixed number of rows', async ({ open }) => {
    const children = { a: {}, b: { rowSpan: 2 }, c: {}, d: {}, p: { row: 0, column: 2 } };
    expect(await picture(open, { rows: 2 }, children)).toEqual(['abpd', '.bc.']);
  });

  test('columns may have sizes of their own', async ({ open }) => {
    const { page } = await open(pageWith(''), ({ document }) => {
      const grid = new Grid(document.body, { columns: ['10em', '1fr', '3fr'], width: 520, spacing: 10, rowHeight: 40 });
      for (const id of 'ab') grid.add(block(document, id));
      grid.add(block(document, 'c'), { width: 20, height: 20, align: 'end', verticalAlign: 'center' });
    });
    expect(await boxes(page, 'abc')).toEqual({ a: [0, 0, 100, 40], b: [110, 0, 100, 40], c: [500, 10, 20, 20] });
  });

  function placed() {
    const document = parseDocument('<h2>Sales  today</h2><p id="note">');
    const grid = new Grid(document.body, { columns: 3 });
    const heading = grid.add(document.querySelector('h2'), { row: 0, column: 0, rowSpan: 2, columnSpan: 2 });
    return { document, grid, heading, note: document.querySelector('p') };
  }

  test('an overlap is an error that names both children, and changes nothing', () => {
    const { document, grid, note } = placed();
    const before = document.body.innerHTML;
    expect(() => grid.add(note, { row: 1, column: 1 })).toThrow(
      expect.objectContaining({
        code: 'GRID_OVERLAP',
        message: expect.stringContaining(
          '<p id="note"> at row 1, column 1 overlaps <h2> "Sales today" at rows 0 to 1, columns 0 to 1.',
        ),
      }),
    );
    expect(document.body.innerHTML).toBe(before);
  });

  test.for([
    ['removed through the DOM', ({ heading }) => heading.remove()],
    ['left to flow', ({ grid, heading }) => grid.setLayout(heading, { width: 10 })],
    ['moved over its own cells', ({ grid, heading }) => grid.setLayout(heading, { row: 0, column: 0, columnSpan: 3 })],
  ])('a cell is free once its child is %s', ([, vacate]) => {
    const made = placed();
    vacate(made);
    expect(made.grid.add(made.note, { row: 1, column: 1 }).parentNode).toBe(made.grid.element);
  });

  test.for([
    [{ row: 5, column: 3 }, 'the grid has 3 columns'],
    [{ columnSpan: 4 }, 'the grid has 3 columns'],
    [{ row: 5 }, 'both its row and its column'],
    [{ rowSpan: 0 }, 'rowSpan must be a whole number'],
  ])('refuses %o', ([data, message]) => {
    const { grid, note } = placed();
    expect(() => grid.add(note, data)).toThrow(message);
  });

  test('needs a number of columns or rows', () => {
    expect(() => new Grid(parseDocument('').body)).toThrow('needs `columns`');
  });
});
