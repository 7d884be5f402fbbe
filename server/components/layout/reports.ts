// What a browser says of a drag, and where the result is kept.

import { pageOf } from '../../index.ts';
import { clamp } from '../checks.ts';

/** Far beyond any screen. */
const LARGEST = 100_000;

/** A number in an event's `detail`. Anything else that a browser may have put there is left out. */
export function reported(event: Event, name: string): number | undefined {
  const detail: unknown = Reflect.get(event, 'detail');
  const value: unknown = typeof detail === 'object' && detail !== null ? Reflect.get(detail, name) : undefined;
  return typeof value === 'number' && Number.isFinite(value) ? clamp(value, 0, LARGEST) : undefined;
}

/** Keeps lengths in the page's saved state, where a later mount finds them. With no key it keeps nothing. */
export function remember(element: Element, key: string | undefined, lengths: Record<string, string>): void {
  const page = pageOf(element);
  if (page && key !== undefined) page.state[key] = lengths;
}

export function recall(element: Element, key: string | undefined): Record<string, string> {
  const saved = key === undefined ? undefined : pageOf(element)?.state[key];
  const entries = Object.entries(saved ?? {});
  return Object.fromEntries(entries.flatMap(([name, value]) => (typeof value === 'string' ? [[name, value]] : [])));
}
