// The properties that markup cannot carry, such as `indeterminate` and `muted`.

import type { PropertyWrites } from '../../../protocol/controls.ts';
import { call } from '../../dom.ts';
import { idOf, nodeOf, page, userIsAhead } from '../shared/core.ts';

/** For each element, the session that last wrote to it and the writes that have been applied. */
const applied = new WeakMap<Node, { session: string; writes: Map<string, string> }>();

/** These two only the server sets, so they end with the session that set them. */
const UNSET = { indeterminate: false, customValidity: '' };

function write(element: Node, name: string, value: unknown): void {
  try {
    if (name === 'customValidity') call(element, 'setCustomValidity', value);
    else if (name === 'selection' && Array.isArray(value)) call(element, 'setSelectionRange', ...value);
    else Reflect.set(element, name, value);
  } catch (error) {
    // The field's type may have changed to one with no selection.
    reportError(error);
  }
}

export function writeProperties(elements: PropertyWrites): void {
  for (const [id, properties] of elements) {
    const element = nodeOf(id);
    if (!element) continue;
    const former = applied.get(element)?.writes;
    const writes = new Map(Object.entries(properties).map(([name, entry]) => [name, JSON.stringify(entry)]));
    applied.set(element, { session: page.$token, writes });
    for (const [name, value] of Object.entries(UNSET))
      if (former?.has(name) && !writes.has(name)) write(element, name, value);
    for (const [name, [value]] of Object.entries(properties)) {
      // A click decides these two, and the server is about to hear of it.
      const isOverruled = /^(indeterminate|returnValue)$/.test(name) && userIsAhead(element);
      if (former?.get(name) !== writes.get(name) && !isOverruled) write(element, name, value);
    }
  }
}

/** A new session names only the elements that it has written to itself. */
export function dropFormerProperties(): void {
  for (const element of call<Element[]>(document, 'querySelectorAll', 'input, textarea, select, button')) {
    const session = applied.get(element)?.session;
    if (session && session !== page.$token) writeProperties([[idOf(element), {}]]);
  }
}
