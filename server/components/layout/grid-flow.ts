// Works out where a browser puts a grid's children, so as to find the cells that stay empty.

export type Side = 'row' | 'column';
export type Area = Record<Side | `${Side}Span`, number>;

/** What a child has asked for. With no row and column, the browser chooses its cell. */
export interface Wish extends Partial<Record<Side, number | undefined>>, Record<`${Side}Span`, number> {
  flow?: 'across' | 'down' | 'both' | undefined;
}

const FLOWS = { across: ['column'], down: ['row'], both: ['column', 'row'] } as const;

function* cellsOf({ row, column, rowSpan, columnSpan }: Area): Generator<string> {
  for (let down = 0; down < rowSpan; down++) {
    for (let across = 0; across < columnSpan; across++) yield `${row + down} ${column + across}`;
  }
}

/**
 * Each child's area, once those that flow have grown into the empty cells, in their order. `fixed` is the side whose
 * number of tracks is set. A browser leaves every child where it was, since it only sees spans grow over unused cells.
 */
export function flowedAreas(wishes: readonly Wish[], fixed: Side, tracks: Record<Side, number>): Area[] {
  const free = fixed === 'column' ? 'row' : 'column';
  const counts = { ...tracks };
  const taken = new Set<string>();
  const isEmpty = (area: Area): boolean => ![...cellsOf(area)].some((cell) => taken.has(cell));
  const take = (area: Area): Area => {
    for (const cell of cellsOf(area)) taken.add(cell);
    counts[free] = Math.max(counts[free], area[free] + area[`${free}Span`]);
    return area;
  };

  const named = wishes.map(({ row, column, ...spans }) =>
    row === undefined || column === undefined ? undefined : take({ ...spans, row, column }),
  );
  const cursor = { row: 0, column: 0 };
  const placeNext = ({ rowSpan, columnSpan }: Wish): Area => {
    for (;;) {
      const area = { ...cursor, rowSpan, columnSpan };
      if (area[fixed] + area[`${fixed}Span`] > counts[fixed])
        Object.assign(cursor, { [fixed]: 0, [free]: area[free] + 1 });
      else if (isEmpty(area)) return take(area);
      else cursor[fixed]++;
    }
  };
  const areas = wishes.map((wish, index) => named[index] ?? placeNext(wish));

  for (const [index, area] of areas.entries()) {
    const { flow } = wishes[index]!;
    for (const side of flow ? FLOWS[flow] : []) {
      const span = `${side}Span` as const;
      const beyond = (): Area => ({ ...area, [side]: area[side] + area[span], [span]: 1 });
      for (; beyond()[side] < counts[side] && isEmpty(beyond()); area[span]++) take(beyond());
    }
  }
  return areas;
}
