/** The properties that no attribute reflects and that are no control's value, so that markup cannot carry them. */
import { extrasOf } from '../core/extras.ts';
import type { DomElement } from '../nodes/element.ts';

/**
 * Those that the application has written, each with how often. The count lets a browser tell a new write from one that
 * it has applied already, and that the user may have overruled since. Each write replaces the object.
 */
export type Properties = Readonly<Record<string, readonly [value: unknown, writes: number]>>;

export function readProperty<T>(element: DomElement, name: string, fallback: T): T {
  return (element.extras?.properties?.[name]?.[0] as T | undefined) ?? fallback;
}

export function setProperties(element: DomElement, properties: Properties | undefined): void {
  if (properties === element.extras?.properties) return;
  extrasOf(element).properties = properties;
  if (element.wireId !== 0) element.ownerDocument.hooks?.properties(element);
}

export function writeProperty(element: DomElement, name: string, value: unknown): void {
  const former = element.extras?.properties;
  setProperties(element, { ...former, [name]: [value, (former?.[name]?.[1] ?? 0) + 1] });
}

/** Records what a click does to a checkbox, in the browser too. Returns a function that undoes it, if it did anything. */
export function clearIndeterminate(box: DomElement): (() => void) | undefined {
  const former = box.extras?.properties?.indeterminate;
  if (!former?.[0]) return undefined;
  const extras = extrasOf(box);
  const cleared = [false, former[1]] as const;
  extras.properties = { ...extras.properties, indeterminate: cleared };
  return () => {
    if (extras.properties?.indeterminate === cleared)
      extras.properties = { ...extras.properties, indeterminate: former };
  };
}
