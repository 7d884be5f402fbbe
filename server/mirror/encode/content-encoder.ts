// Turns one commit's changes of text, attributes, listeners and properties into operations.

import type { PropertyWrites } from '../../../protocol/controls.ts';
import type { Id } from '../../../protocol/nodes.ts';
import * as Op from '../../../protocol/operations.ts';
import {
  attributesOf,
  idOf,
  isControlDirty,
  isElement,
  isHtml,
  isNode,
  lazyShapeOf,
  listenersOf,
  type Name,
  propertiesOf,
  type SlotValue,
  sameName,
  slotValue,
} from '../../dom/index.ts';
import { isEditable } from '../controls/editable.ts';
import { targetId } from '../node-table.ts';
import type { Changes } from './changes.ts';
import { type Operations, packValues } from './operations.ts';
import { attributeSpec } from './specs.ts';
import { type EncoderState, isKnown, isSentAsIs } from './state.ts';

function addAttribute(state: EncoderState, operations: Operations, id: Id, name: Name, value: string | null): void {
  state.needs.seeAttribute(name, value);
  if (name.qualifiedName === 'class' && name.namespaceURI === null)
    operations.add(Op.CLASS, operations.step(id), value);
  else operations.add(Op.ATTRIBUTE, operations.step(id), attributeSpec(name, value));
}

/** A browser's control stops following its markup at its first write, even where the server's has been reset since. */
function controlGivenBy(element: Element, { localName }: Name): Element | null {
  if (localName === 'selected' && isHtml(element, 'option')) return element.closest('select');
  if (localName === 'multiple' && isHtml(element, 'select')) return element;
  const isDefault = (localName === 'value' || localName === 'checked') && isHtml(element, 'input');
  return isDefault && !isControlDirty(element) ? element : null;
}

/** Returns false if only a snapshot can make the changes. */
function encodeAttributes(
  state: EncoderState,
  changes: Changes,
  operations: Operations,
  element: Element,
  names: Name[],
): boolean {
  let expressed = true;
  const attributes = attributesOf(element);
  for (const name of names) {
    const attribute = attributes.find((candidate) => sameName(candidate.name, name));
    const value = attribute?.value ?? null;
    const control = controlGivenBy(element, name);
    if (control) changes.control(control);
    // The user opens and closes these too, so the attribute is a control's value.
    if (name.localName === 'open' && (isHtml(element, 'details') || isHtml(element, 'dialog'))) {
      changes.control(element);
      if (!value) continue;
    }
    // Children that were not mirrored are from now on.
    if (name.localName === 'data-domcast-ignore' && value === null) expressed = false;
    if (name.localName === 'contenteditable' && !isEditable(element)) expressed = false;
    addAttribute(state, operations, idOf(element), attribute?.name ?? name, value);
  }
  return expressed;
}

/** A commit's changes of text, which go in one operation. */
export class Texts {
  readonly distances: number[] = [];
  readonly values: SlotValue[] = [];
  #last: Id = 0;

  add(id: Id, value: SlotValue): void {
    this.distances.push(id - this.#last);
    this.values.push(value ?? '');
    this.#last = id;
  }
}

function encodeSlots(state: EncoderState, changes: Changes, operations: Operations, texts: Texts): void {
  for (const { root, index, slot, id } of changes.slots?.values() ?? []) {
    // The row may have been built since, and the slot's node may have gone its own way.
    const node = state.table.peek(id);
    if (node && slot.attribute && isElement(node)) changes.attribute(node, slot.attribute);
    else if (node) changes.text(node);
    else if (
      isKnown(state, root) &&
      idOf(root) + slot.offset === id &&
      lazyShapeOf(root) &&
      isSentAsIs(state, changes, root)
    ) {
      const value = slotValue(root, index);
      if (slot.attribute) addAttribute(state, operations, id, slot.attribute, value === null ? null : `${value}`);
      else texts.add(id, value);
    }
  }
}

function encodeTexts(state: EncoderState, changes: Changes, operations: Operations): void {
  const texts = new Texts();
  if (changes.slots) encodeSlots(state, changes, operations, texts);
  for (const node of changes.texts ?? []) {
    if (isKnown(state, node) && isSentAsIs(state, changes, node)) texts.add(idOf(node), node.nodeValue);
  }
  if (texts.values.length > 0) operations.add(Op.TEXT, texts.distances, packValues(texts.values));
}

/** Returns false if only a snapshot can make the changes. */
export function encodeContent(state: EncoderState, changes: Changes, operations: Operations): boolean {
  let expressed = true;
  if (changes.slots || changes.texts) encodeTexts(state, changes, operations);
  for (const [element, names] of changes.attributes ?? []) {
    if (!isKnown(state, element) || !isSentAsIs(state, changes, element.parentNode)) continue;
    if (!encodeAttributes(state, changes, operations, element, names)) expressed = false;
  }
  for (const target of changes.listeners ?? []) {
    if (!isNode(target) || isKnown(state, target)) addListeners(state, operations, target);
  }
  return expressed;
}

export function addListeners({ needs }: EncoderState, operations: Operations, target: Node | Window): void {
  const specs = listenersOf(target).map(({ type, capture, preventDefault, stopPropagation, pace, keys }) => {
    needs.watch(type);
    if (pace !== 0) needs.use('pace');
    const spec: Op.ListenerSpec = [type, capture, preventDefault, stopPropagation, pace];
    if (keys) spec.push(keys);
    return spec;
  });
  operations.add(Op.LISTEN, targetId(target), specs);
}

/** Sends all the properties that markup cannot carry, such as `muted`. A browser picks the writes that are new to it. */
export function addProperties(state: EncoderState, operations: Operations, elements: Iterable<Element>): void {
  const known = [...elements].filter((element) => isKnown(state, element));
  const writes: PropertyWrites = known.map((element) => [idOf(element), propertiesOf(element) ?? {}]);
  if (writes.length > 0) operations.run('state', JSON.stringify(writes));
}
