import { extrasOf } from '../core/extras.ts';
import type { DomElement } from '../nodes/element.ts';

/** A custom element's `value` and `checked`, and what it gives to its form under its name. */
export interface CustomData {
  readonly value?: unknown;
  readonly checked?: boolean | undefined;
  readonly entries?: readonly string[] | undefined;
}

/** What a control holds apart from its markup. Every write replaces the object, so a write can be told by identity. */
export interface ControlData {
  /** Undefined while the markup gives the value. */
  readonly value?: string | undefined;
  /** Checkedness, or the selectedness of an option outside a select. Undefined while the markup gives it. */
  readonly checked?: boolean | undefined;
  /** Whether the `checked` or `selected` attribute has lost its say. */
  readonly dirty?: boolean;
  /** Whether the value is the visitor's own, the only kind that can be too long or too short. */
  readonly typed?: boolean;
  /** A select's chosen options, in the order of their choosing. Undefined until first needed. */
  readonly chosen?: Set<DomElement> | undefined;
  readonly custom?: CustomData | undefined;
  /** A dialog is modal, or a popover is showing. */
  readonly raised?: boolean;
  /** The last write is one that will be undone. */
  readonly borrowed?: boolean;
}

const NOTHING: ControlData = {};

export const dataOf = (element: DomElement): ControlData => element.extras?.control ?? NOTHING;

interface Entry {
  readonly former: ControlData | undefined;
  borrowed: ControlData;
  restore: (() => void) | undefined;
}

let journal: Map<DomElement, Entry> | undefined;

/** `restore` undoes whatever else the caller is about to change, should the write be a borrowed one. */
export function writeData(element: DomElement, changes: ControlData, restore?: () => void): void {
  const extras = extrasOf(element);
  const former = extras.control;
  extras.control = { ...former, ...changes, ...((journal || former?.borrowed) && { borrowed: journal !== undefined }) };
  if (!journal) return;
  const entry = journal.get(element) ?? { former, borrowed: extras.control, restore };
  entry.borrowed = extras.control;
  entry.restore ??= restore;
  journal.set(element, entry);
}

export const isBorrowing = (): boolean => journal !== undefined;

/** Runs `apply`, and returns a function that undoes its writes to each control that nobody has written since. */
export function borrowControls(apply: () => void): () => void {
  const outer = journal;
  const entries = new Map<DomElement, Entry>();
  journal = entries;
  try {
    apply();
  } finally {
    journal = outer;
  }
  return () => {
    for (const [element, { former, borrowed, restore }] of entries) {
      if (element.extras?.control !== borrowed) continue;
      restore?.();
      element.extras.control = former;
    }
  };
}

/** Tells the mirror that the application wrote a control's state. */
export function announce(element: DomElement): void {
  if (element.wireId !== 0) element.ownerDocument.hooks?.control(element);
}
