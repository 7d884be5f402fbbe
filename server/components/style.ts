// Checks sizes, and writes them as inline styles.

import { ASSETS } from './assets.ts';
import { invalid } from './checks.ts';

/** Any CSS length, such as `'12em'`, `'30%'` or `'calc(100% - 2ex)'`. A number counts pixels. */
export type Length = string | number;

/** One length, up to four as in CSS's `padding`, or a length for each side. */
export type Insets = Length | { top?: Length; right?: Length; bottom?: Length; left?: Length };

export type Styles = Record<string, string | undefined>;

const UNIT = /%|fr|px|cm|mm|q|in|pt|pc|r?(em|ex|ch|cap|ic|lh)|([sld]?v|cq)(w|h|i|b|min|max)/.source;
const LENGTH = new RegExp(`^(0|[+-]?\\d*\\.?\\d+(e[+-]?\\d+)?(${UNIT})|auto|(min|max|fit)-content|ƒ)$`, 'i');
const INNERMOST_CALL = /[a-z-]*\([\w\s.,%+*/ƒ-]*\)/i;

/** The values in a list, with each function, such as `calc(…)`, as a single `ƒ`. */
function partsOf(text: string): string[] {
  let rest = text.trim();
  while (INNERMOST_CALL.test(rest)) rest = rest.replace(INNERMOST_CALL, 'ƒ');
  return rest.split(/\s+/);
}

/** A browser drops a value that it cannot read without a word, so a mistake is caught here. */
export function length(name: string, value: Length | undefined, most = 1): string | undefined {
  if (value === undefined) return undefined;
  // Inside calc(), a zero needs its unit.
  const text = typeof value === 'number' || value === '0' ? `${value}px` : String(value);
  const parts = partsOf(text);
  if (parts.length <= most && parts.every((part) => LENGTH.test(part))) return text.trim();
  throw invalid(`${name} must be a CSS length, such as '12em' or '30%', or a number of pixels, but it is "${value}".`);
}

export function insets(value: Insets | undefined): string | undefined {
  if (typeof value !== 'object' || value === null) return length('insets', value, 4);
  const { top = 0, right = 0, bottom = 0, left = 0 } = value;
  return [top, right, bottom, left].map((side) => length('insets', side)).join(' ');
}

export interface Sizes {
  width?: Length;
  height?: Length;
  minWidth?: Length;
  minHeight?: Length;
  maxWidth?: Length;
  maxHeight?: Length;
}

export const sizeStyles = (sizes: Sizes): Styles => ({
  width: length('width', sizes.width),
  height: length('height', sizes.height),
  'min-width': length('minWidth', sizes.minWidth),
  'min-height': length('minHeight', sizes.minHeight),
  'max-width': length('maxWidth', sizes.maxWidth),
  'max-height': length('maxHeight', sizes.maxHeight),
});

/** Writes the styles that have a value, after taking off those that `former` had set. Any others stay. */
export function setStyles(element: HTMLElement, styles: Styles, former: Styles = {}): void {
  for (const [name, value] of Object.entries(former)) if (value !== undefined) element.style.removeProperty(name);
  for (const [name, value] of Object.entries(styles)) if (value !== undefined) element.style.setProperty(name, value);
  if (element.hasAttribute('style')) ASSETS.inlineStyles.addTo(element);
}
