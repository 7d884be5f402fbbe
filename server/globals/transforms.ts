// Reads 2D transforms, in SVG's syntax and in CSS's. D3 does so at the start of each transition of one.

type Entries = [a: number, b: number, c: number, d: number, e: number, f: number];

const IDENTITY: Entries = [1, 0, 0, 1, 0, 0];
const DEGREE = Math.PI / 180;
/** Lengths come out in pixels and angles in degrees. A percentage is of a size, and all sizes are 0. */
const UNITS: Record<string, number> = { '%': 0, rad: 1 / DEGREE, grad: 0.9, turn: 360, em: 16, rem: 16 };
const FACTORS: Record<string, number> = { '%': 0.01 };

const multiply = ([a, b, c, d, e, f]: Entries, [g, h, i, j, k, l]: Entries): Entries => [
  a * g + c * h,
  b * g + d * h,
  a * i + c * j,
  b * i + d * j,
  a * k + c * l + e,
  b * k + d * l + f,
];

const translate = (x = 0, y = 0): Entries => [1, 0, 0, 1, x, y];
const scale = (x = 1, y = x): Entries => [x, 0, 0, y, 0, 0];
const skew = (x = 0, y = 0): Entries => [1, Math.tan(y * DEGREE), Math.tan(x * DEGREE), 1, 0, 0];

function rotate(angle = 0, x = 0, y = 0): Entries {
  const [cos, sin] = [Math.cos(angle * DEGREE), Math.sin(angle * DEGREE)];
  return [translate(x, y), [cos, sin, -sin, cos, 0, 0] satisfies Entries, translate(-x, -y)].reduce(multiply);
}

const FUNCTIONS = new Map<string, (...values: number[]) => Entries>([
  ['matrix', (a = 1, b = 0, c = 0, d = 1, e = 0, f = 0) => [a, b, c, d, e, f]],
  ['translate', translate],
  ['translate3d', translate],
  ['translateX', (x) => translate(x)],
  ['translateY', (y) => translate(0, y)],
  ['scale', scale],
  ['scaleX', (x) => scale(x, 1)],
  ['scaleY', (y) => scale(1, y)],
  ['rotate', rotate],
  ['skew', skew],
  ['skewX', (x) => skew(x)],
  ['skewY', (y) => skew(0, y)],
]);

const CALL = /\b(\w+)\s*\(([^()]*)\)/g;
const QUANTITY = /([+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?)(%|g?rad|turn|r?em)?/gi;

/** A function that is not known counts for nothing, since an error in a transition has no caller to go to. */
function readList(text: string): Entries[] {
  return [...text.matchAll(CALL)].flatMap(([, name, inside]) => {
    const units = name!.startsWith('scale') ? FACTORS : UNITS;
    const values = [...inside!.matchAll(QUANTITY)].map(([, number, unit]) => Number(number) * (units[unit!] ?? 1));
    const make = FUNCTIONS.get(name!);
    return make ? [make(...values)] : [];
  });
}

export class Matrix {
  readonly a: number;
  readonly b: number;
  readonly c: number;
  readonly d: number;
  readonly e: number;
  readonly f: number;
  readonly isIdentity: boolean;

  constructor(source: string | Entries = IDENTITY) {
    const entries = typeof source === 'string' ? readList(source).reduce(multiply, IDENTITY) : source;
    [this.a, this.b, this.c, this.d, this.e, this.f] = entries;
    this.isIdentity = entries.every((entry, index) => entry === IDENTITY[index]);
  }
}

/** A list that can only be read. To change a transform, set the attribute. */
function transformList(text: string) {
  const items = readList(text).map((entries) => ({ matrix: new Matrix(entries) }));
  return Object.assign(items, {
    numberOfItems: items.length,
    getItem(index: number) {
      if (index in items) return items[index];
      throw new DOMException(`The list has no transform at ${index}.`, 'IndexSizeError');
    },
    consolidate: () => (items.length > 0 ? { matrix: new Matrix(text) } : null),
  });
}

export function addTransformLists({ SVGElement }: typeof window): void {
  Object.defineProperty(SVGElement.prototype, 'transform', {
    configurable: true,
    get(this: SVGElement) {
      const list = transformList(this.getAttribute('transform') ?? '');
      return { baseVal: list, animVal: list };
    },
  });
}
