// The table's data. A label follows from its id, so every contender shows the same rows and a page can check them.

const MOODS = 'quiet brisk gentle stubborn tidy curious plain eager solemn nimble weary proud modest'.split(' ');
const COLOURS = 'amber teal crimson olive grey violet ivory rust navy green coral'.split(' ');
const THINGS = 'kettle ladder otter lantern barge violin pebble window saddle heron anvil map tram'.split(' ');

function makeRow(id) {
  const mixed = Math.imul(id, 0x9e3779b1) >>> 8;
  const pick = (words, shift) => words[(mixed >>> shift) % words.length];
  return { id, label: [pick(MOODS, 0), pick(COLOURS, 6), pick(THINGS, 12)].join(' ') };
}

/** Returns a function that gives the next `count` rows. */
export function rowSource() {
  let id = 0;
  return (count) => Array.from({ length: count }, () => makeRow(++id));
}

export const MARK = ' !!!';
export const SWAPPED = [1, 998];

/** The table as plain data: the state of a contender that renders from data, and what a page must show. */
export class Model {
  rows = [];
  selected;
  lastId = 0;

  add(count) {
    this.rows = this.rows.concat(Array.from({ length: count }, () => makeRow(++this.lastId)));
  }

  update() {
    for (let index = 0; index < this.rows.length; index += 10) this.rows[index].label += MARK;
  }

  swap() {
    const [a, b] = SWAPPED;
    [this.rows[a], this.rows[b]] = [this.rows[b], this.rows[a]];
  }

  select(id) {
    this.selected = id;
  }

  remove(id) {
    this.rows = this.rows.filter((row) => row.id !== id);
  }

  clear() {
    this.rows = [];
  }
}

/** What each button does to a table. */
export const BUTTONS = {
  create: (table) => table.add(1000),
  append: (table) => table.add(1000),
  lots: (table) => table.add(10_000),
  update: (table) => table.update(),
  swap: (table) => table.swap(),
  clear: (table) => table.clear(),
};
