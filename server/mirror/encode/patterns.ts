import type { NodeSpec, SlotSpec } from '../../../protocol/nodes.ts';
import * as Op from '../../../protocol/operations.ts';
import { attributesOf, elementNameOf, isElement, lazyShapeOf, type SlotValue } from '../../dom/index.ts';
import type { BrowserNeeds } from '../needs.ts';
import type { Batch } from './batch.ts';
import { type Operations, packValues } from './operations.ts';
import { describe, elementSpec, isHtmlDocument } from './specs.ts';
import type { EncoderState } from './state.ts';
import { keyOf, type Subtree, slotsOf } from './subtree.ts';

interface Pattern {
  index: number;
  slots: SlotSpec[];
  /** The values that the pattern was defined with. A long one is not kept, and so counts as different every time. */
  values: (SlotValue | undefined)[];
}

/** Each index costs one byte on the wire. */
const CAPACITY = 128;
const LONGEST_KEPT = 256;

function specOf(node: Node, { shallow }: Subtree, needs: BrowserNeeds): NodeSpec {
  const html = isHtmlDocument(node.ownerDocument!);
  if (!shallow || !isElement(node))
    return describe(node, html, (_, name, attributes) => name && needs.seeElement(name, attributes!))[0]!;
  needs.seeElement(elementNameOf(node), attributesOf(node));
  return elementSpec(elementNameOf(node), attributesOf(node), html);
}

/** Some columns of a table of values. */
function pick(values: SlotValue[], width: number, columns: number[]): SlotValue[] {
  if (columns.length === width) return values;
  const chosen: SlotValue[] = [];
  for (let row = 0; row < values.length; row += width) for (const column of columns) chosen.push(values[row + column]!);
  return chosen;
}

/** The patterns that browsers hold. A pattern is the first subtree of its structure, values and all. */
export class Patterns {
  /** The least recently used comes first. */
  readonly #byKey = new Map<string, Pattern>();
  #haveParser = false;
  /** The id that browsers will give the next node, or 0 if they may not agree. */
  #nextId = 0;

  /** Has browsers make a batch's nodes, and numbers them as browsers will. `each` sees those that are built. */
  create({ table, needs }: EncoderState, batch: Batch, operations: Operations, each: (node: Node) => void): void {
    if (this.#nextId !== table.next) operations.add(Op.NUMBER, table.next);
    this.#send(batch, operations, needs);
    if (batch.first.shallow) each(table.addAlone(batch.nodes[0]!));
    else table.addTrees(batch.nodes, each);
    this.#nextId = table.next;
  }

  /** Only the values in which some node differs from the pattern are sent. */
  #send({ first, nodes, values }: Batch, operations: Operations, needs: BrowserNeeds): void {
    const key = keyOf(first);
    const known = this.#byKey.get(key);
    const pattern = known ?? this.#define(nodes[0]!, first, operations, needs);
    this.#byKey.delete(key);
    this.#byKey.set(key, pattern);
    if (needs.wantsParser && !this.#haveParser) {
      operations.run('parsed');
      this.#haveParser = true;
    }

    const base = known ? known.values : first.values;
    const varying = [...base.keys()].filter((slot) => {
      for (let at = slot; at < values.length; at += base.length) if (values[at] !== base[slot]) return true;
      return false;
    });
    const slots = varying.map((slot) => pattern.slots[slot]!);
    operations.add(Op.CREATE, pattern.index, nodes.length, slots, packValues(pick(values, base.length, varying)));
  }

  #define(node: Node, subtree: Subtree, operations: Operations, needs: BrowserNeeds): Pattern {
    let index = this.#byKey.size;
    if (index === CAPACITY) {
      const [key, oldest] = this.#byKey.entries().next().value!;
      this.#byKey.delete(key);
      index = oldest.index;
    }
    operations.add(Op.DEFINE, index, specOf(node, subtree, needs));
    for (const { attribute } of (isElement(node) && lazyShapeOf(node)?.slots) || []) {
      if (attribute) needs.seeSlot(attribute);
    }
    const values = subtree.values.map((value) =>
      typeof value === 'string' && value.length > LONGEST_KEPT ? undefined : value,
    );
    return { index, slots: slotsOf(node, subtree), values };
  }
}
