import type { DomElement } from '../nodes/element.ts';
import type { DomNode } from '../nodes/node.ts';
import { indexIn, valueIn } from './attributes.ts';
import { type Attribute, isHtmlName, type Name, sameName } from './names.ts';
import { isShape, type Leaf, type Shape, type Slot } from './shape.ts';
import { type InnerVisitor, walk } from './walk.ts';

export interface Place {
  readonly node: DomNode;
  readonly attribute?: Name | undefined;
}

type Draft = Pick<Shape, 'name' | 'attributes' | 'attributeSlots'> & { children: (Shape | Leaf)[]; offset: number };

const NO_SLOTS: readonly Slot[] = [];

/** An immutable copy of an element. The places become its slots, in the order given. */
export function shapeOf(element: DomElement, places: readonly Place[] = []): Shape {
  const builder = new ShapeBuilder(places);
  walk(element, builder);
  if (places.some((_, index) => !builder.slots[index])) {
    throw new RangeError('Each place must be a different text node or attribute inside the element.');
  }
  return { ...builder.result!, slots: builder.slots };
}

class ShapeBuilder implements InnerVisitor {
  readonly slots: Slot[] = [];
  result: Shape | undefined;
  private readonly places: readonly Place[];
  private readonly slotsByNode = new Map<DomNode | undefined, number[]>();
  private readonly drafts: Draft[] = [];
  private offset = 0;

  constructor(places: readonly Place[]) {
    this.places = places;
    for (const [slot, { node }] of places.entries()) {
      this.slotsByNode.set(node, [...(this.slotsByNode.get(node) ?? []), slot]);
    }
  }

  open(name: Name, given: readonly Attribute[], node: DomElement | undefined): boolean {
    const offset = this.offset++;
    const slots = this.slotsByNode.get(node);
    let attributes = given;
    for (const slot of slots ?? []) {
      const { attribute } = this.places[slot]!;
      if (!attribute) continue;
      const index = indexIn(attributes, attribute);
      attributes = attributes.toSpliced(index < 0 ? attributes.length : index, 1, { name: attribute, value: '' });
      this.slots[slot] = { offset, attribute };
    }
    const slotFor = ({ name }: Attribute) => slots?.find((slot) => sameName(this.slots[slot]!.attribute!, name)) ?? -1;
    this.drafts.push({ name, attributes, attributeSlots: slots && attributes.map(slotFor), children: [], offset });
    return true;
  }

  close(): void {
    const { name, attributes, attributeSlots, children, offset } = this.drafts.pop()!;
    const inner = children.filter(isShape);
    this.result = {
      name,
      attributes,
      attributeSlots,
      fixedAttributes: attributeSlots
        ? attributes.filter((_, index) => attributeSlots[index]! < 0).slice()
        : attributes,
      children: children.slice(),
      size: this.offset - offset,
      slots: NO_SLOTS,
      slotted: children.some((part) => (isShape(part) ? part.slotted || part.attributeSlots : part.slot >= 0)),
      hasChecked: mayBeCheckedRadio(name, attributes) || inner.some((shape) => shape.hasChecked),
    };
    this.drafts.at(-1)?.children.push(this.result);
  }

  leaf(type: number, data: string, target: string, node: DomNode | undefined, trusted: boolean): void {
    const slot = this.slotsByNode.get(node)?.[0] ?? -1;
    if (slot >= 0) this.slots[slot] = { offset: this.offset, attribute: undefined };
    this.offset++;
    this.drafts.at(-1)!.children.push({ type, data: slot < 0 ? data : '', target, trusted: trusted && slot < 0, slot });
  }
}

/** An empty type may be a slot. */
const mayBeCheckedRadio = (name: Name, attributes: readonly Attribute[]): boolean =>
  isHtmlName(name, 'input') &&
  valueIn(attributes, 'checked') !== null &&
  /^(radio)?$/i.test(valueIn(attributes, 'type') ?? 'text');
