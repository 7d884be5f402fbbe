import type { NodeSpec, SlotSpec } from '../../protocol/nodes.ts';
import * as Op from '../../protocol/operations.ts';
import { isElement, lazyShapeOf, walk } from '../dom/index.ts';
import type { Features } from './features.ts';
import { type Instance, slotsOf, type Value } from './instance.ts';
import type { Operations } from './operations.ts';
import { describe, elementSpec, isHtmlDocument } from './specs.ts';

interface Pattern {
  index: number;
  slots: SlotSpec[];
  /** The values that the pattern was defined with. A long one is not kept, and so counts as different every time. */
  values: (Value | undefined)[];
}

/** Each index costs one byte on the wire. */
const CAPACITY = 128;
const LONGEST_KEPT = 256;

function specOf(node: Node, { shallow }: Instance, features: Features): NodeSpec {
  const html = isHtmlDocument(node.ownerDocument!);
  if (!shallow)
    return describe(node, html, (_, name, attributes) => name && features.seeElement(name, attributes!))[0]!;
  let spec: NodeSpec = '';
  walk(node, {
    open(name, attributes) {
      features.seeElement(name, attributes);
      spec = elementSpec(name, attributes, html);
      return false;
    },
    close() {},
    leaf() {},
  });
  return spec;
}

/** The patterns that browsers hold. A pattern is the first subtree of its structure, values and all. */
export class Patterns {
  /** The least recently used comes first. */
  readonly #byKey = new Map<string, Pattern>();

  /**
   * Has browsers make `rows`, of which `node` is the first. Only the values in which some row differs from the pattern
   * are sent.
   */
  create(node: Node, rows: Instance[], operations: Operations, features: Features): void {
    const first = rows[0]!;
    const known = this.#byKey.get(first.key);
    const pattern = known ?? this.#define(node, first, operations, features);
    this.#byKey.delete(first.key);
    this.#byKey.set(first.key, pattern);

    const base = known ? known.values : first.values;
    const varying = [...base.keys()].filter((slot) => rows.some((row) => row.values[slot] !== base[slot]));
    const values: Value[] = [];
    for (const row of rows) for (const slot of varying) values.push(row.values[slot]!);
    const slots = varying.map((slot) => pattern.slots[slot]!);
    operations.add(Op.CREATE, pattern.index, rows.length, slots, values);
  }

  #define(node: Node, instance: Instance, operations: Operations, features: Features): Pattern {
    let index = this.#byKey.size;
    if (index === CAPACITY) {
      const [key, oldest] = this.#byKey.entries().next().value!;
      this.#byKey.delete(key);
      index = oldest.index;
    }
    operations.add(Op.DEFINE, index, specOf(node, instance, features));
    // An attribute that this row lacks may be there in the next.
    for (const { attribute } of (isElement(node) && lazyShapeOf(node)?.slots) || []) {
      if (attribute) features.seeAttribute(attribute, 'file');
    }
    const values = instance.values.map((value) => (value !== null && value.length > LONGEST_KEPT ? undefined : value));
    return { index, slots: slotsOf(node, instance), values };
  }
}
