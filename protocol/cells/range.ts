// Rectangles of cells, by their places on the screen.

export interface Place {
  index: number;
  column: number;
}

/** All four edges are inside it. */
export interface Range {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

export const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(value, most));

export const rangeBetween = (a: Place, b: Place): Range => ({
  top: Math.min(a.index, b.index),
  bottom: Math.max(a.index, b.index),
  left: Math.min(a.column, b.column),
  right: Math.max(a.column, b.column),
});

export const isInRange = ({ top, bottom, left, right }: Range, index: number, column: number): boolean =>
  index >= top && index <= bottom && column >= left && column <= right;
