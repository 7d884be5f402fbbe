/** The value and checkedness of inputs and textareas. */
import { attr, hasAttr } from '../core/attributes.ts';
import { lowerCase } from '../core/names.ts';
import { ownText } from '../core/walk.ts';
import type { DomElement } from '../nodes/element.ts';
import { dataOf } from './control-data.ts';
import { isOneOf } from './form-owner.ts';
import { boundsOf, SCALES, stepsFromBase, tidy } from './input-numbers.ts';

/** Where each type keeps its value: apart from the attribute, in it, in it with "on" as the default, or in files. */
type Mode = 'value' | 'default' | 'default/on' | 'filename';

export const TEXT_TYPES = ['text', 'search', 'tel', 'url', 'email', 'password'];
const MODES = new Map<string, Mode>([
  ...[...TEXT_TYPES, ...Object.keys(SCALES), 'color'].map((type) => [type, 'value'] as const),
  ...['hidden', 'submit', 'image', 'reset', 'button'].map((type) => [type, 'default'] as const),
  ['checkbox', 'default/on'],
  ['radio', 'default/on'],
  ['file', 'filename'],
]);

export function typeFrom(attribute: string | null): string {
  const type = lowerCase(attribute ?? '');
  return MODES.has(type) ? type : 'text';
}

export const inputType = (input: DomElement): string => typeFrom(attr(input, 'type'));
export const modeOf = (type: string): Mode => MODES.get(type)!;
export const isCheckable = (element: DomElement): boolean =>
  isOneOf(element, 'input') && modeOf(inputType(element)) === 'default/on';
export const isChecked = (input: DomElement): boolean => dataOf(input).checked ?? hasAttr(input, 'checked');

/** Whether an input is one that people type in. */
export function isTyped(input: DomElement): boolean {
  const type = inputType(input);
  return modeOf(type) === 'value' && type !== 'range' && type !== 'color';
}

/** The value of a textarea, or of an input whose value is apart from its attribute. */
export function textValue(control: DomElement): string {
  const markup = () => (control.tag.localName === 'textarea' ? ownText(control) : (attr(control, 'value') ?? ''));
  return dataOf(control).value ?? sanitize(control, markup());
}

const trim = (text: string) => text.replace(/^[\t\n\f\r ]+/, '').replace(/(?<![\t\n\f\r ])[\t\n\f\r ]+$/, '');

export function sanitize(control: DomElement, value: string): string {
  if (control.tag.localName === 'textarea') return value.replace(/\r\n?/g, '\n');
  const type = inputType(control);
  if (type === 'range') return `${clampToRange(control, SCALES.range!.parse(value))}`;
  if (type === 'color') {
    const long = value.replace(/^#(\w)(\w)(\w)$/, '#$1$1$2$2$3$3').toLowerCase();
    return /^#[\da-f]{6}$/.test(long) ? long : '#000000';
  }
  const scale = SCALES[type];
  if (scale) {
    const number = scale.parse(value);
    return Number.isNaN(number) ? '' : type === 'datetime-local' ? scale.format(number) : value;
  }
  const line = value.replace(/[\r\n]/g, '');
  if (type === 'email' && hasAttr(control, 'multiple')) return line.split(',').map(trim).join();
  return type === 'email' || type === 'url' ? trim(line) : line;
}

function clampToRange(input: DomElement, given: number): number {
  const bounds = boundsOf(input, 'range');
  const { min, max, step, base } = bounds;
  const value = Number.isNaN(given) ? tidy((min + max) / 2) : Math.min(Math.max(given, min), max);
  if (Number.isNaN(step)) return value;
  const nearest = tidy(base + Math.round(stepsFromBase(value, bounds)) * step);
  const stepped = tidy(nearest > max ? nearest - step : nearest < min ? nearest + step : nearest);
  return stepped >= min && stepped <= max ? stepped : value;
}
