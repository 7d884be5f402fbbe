// Sends the properties that markup cannot carry, such as `indeterminate` and `muted`.

import type { PropertyWrites } from '../../../protocol/controls.ts';
import { idOf, propertiesOf } from '../../dom/index.ts';
import type { Operations } from './operations.ts';

/** All of each element's are sent, and a browser picks the writes that are new to it. */
export function addProperties(operations: Operations, elements: readonly Element[]): void {
  const writes: PropertyWrites = elements.map((element) => [idOf(element), propertiesOf(element) ?? {}]);
  if (writes.length > 0) operations.run('state', JSON.stringify(writes));
}
