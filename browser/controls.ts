import type { ControlValue } from '../protocol/controls.ts';
import type { Id } from '../protocol/nodes.ts';
import type { AnyNode } from './dom.ts';
import { extensions } from './extensions.ts';
import { idOf } from './nodes.ts';

export const isCheckable = (control: AnyNode): boolean => control.type === 'checkbox' || control.type === 'radio';

export const isField = (node: unknown): node is AnyNode =>
  node instanceof HTMLInputElement || node instanceof HTMLTextAreaElement;

export const optionId = (option: HTMLOptionElement): Id => idOf(extensions.$others?.$originalOf(option) ?? option);

/** What the user can change about an element, if anything. */
export function readControl(control: AnyNode): ControlValue | undefined {
  if (control instanceof HTMLSelectElement) return [...control.selectedOptions].map(optionId);
  if (isField(control) && !control.files) return isCheckable(control) ? control.checked : control.value;
  return extensions.$controlKinds.find(({ owns }) => owns(control))?.read(control);
}
