import { DomcastError } from '../index.ts';

export const SELECTION_MODES = ['none', 'single', 'multiple'];

export const invalid = (message: string): DomcastError => new DomcastError('ARGUMENT_INVALID', message);

export const isIndex = (value: unknown, length: number): value is number =>
  typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < length;

export function checkIndex(name: string, index: number, length: number): void {
  if (isIndex(index, length)) return;
  const allowed = length > 0 ? `It must be a whole number from 0 to ${length - 1}.` : 'There are none.';
  throw new DomcastError('INDEX_OUT_OF_RANGE', `There is no ${name} ${String(index)}. ${allowed}`);
}

export function checkChoice(name: string, value: string | undefined, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value)) {
    throw invalid(`${name} must be one of ${choices.join(', ')}, but it is ${String(value)}.`);
  }
}

export const hasMethod = (value: unknown, name: string): boolean =>
  typeof value === 'object' && value !== null && typeof Reflect.get(value, name) === 'function';

export { clamp } from '../../protocol/cells/range.ts';
