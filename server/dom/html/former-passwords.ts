/** A "show password" button changes a field's type, and nothing in the tree says afterwards what that type was. */
import { build } from '../core/lazy.ts';
import type { SlotValue } from '../core/shape.ts';
import { fillSlot } from '../core/slots.ts';
import type { DomElement } from '../nodes/element.ts';
import { typeFrom } from './input-value.ts';

/** The inputs whose type has changed away from password, and their clones. */
export const formerPasswords = new WeakSet<DomElement>();

export const wasPassword = (input: DomElement): boolean => formerPasswords.has(input);

/** Fills a slot. Only a real input can be remembered, so one that stops being a password field is built first. */
export function fillSlotKeepingPasswords(root: DomElement, index: number, value: SlotValue): void {
  if (root.lazyShape!.slots[index]!.attribute?.localName === 'type') {
    const former = root.slotValues![index];
    if (former !== value && typeFrom(`${former}`) === 'password') build(root);
  }
  fillSlot(root, index, value);
}
