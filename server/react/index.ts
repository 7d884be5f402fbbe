import './events.ts';
import type { ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { createRoot, type Root } from 'react-dom/client';
import { hooksOf, isElement } from '../dom/index.ts';
import { DomcastError } from '../errors.ts';
import { pageOf } from '../index.ts';

export interface RenderOptions {
  /** Unmounts the tree. It is unmounted at the latest when its page ends. */
  signal?: AbortSignal | undefined;
}

const trees = new WeakMap<Element, Tree>();

/** A React root in one element. It is its own listener for the signals that end it. */
class Tree {
  readonly #element: Element;
  readonly #root: Root;
  #signals: AbortSignal[] = [];
  /** Collects the errors of a render that has a caller to throw them to. */
  #errors: unknown[] | undefined;

  constructor(element: Element) {
    const report = (error: unknown): void => this.#report(error);
    this.#element = element;
    this.#root = createRoot(element, { onUncaughtError: report, onRecoverableError: report });
    trees.set(element, this);
  }

  #report(error: unknown): void {
    const hooks = hooksOf(this.#element);
    if (this.#errors) this.#errors.push(error);
    else if (hooks) hooks.failed(error, undefined);
    else console.error(error);
  }

  render(node: ReactNode): void {
    const errors: unknown[] = [];
    this.#errors = errors;
    flushSync(() => this.#root.render(node));
    this.#errors = undefined;
    if (errors.length > 0) throw errors[0];
  }

  endWith(signal: AbortSignal): void {
    if (!this.#signals.includes(signal)) this.#signals = this.#signals.concat(signal);
    signal.addEventListener('abort', this);
  }

  handleEvent(): void {
    for (const signal of this.#signals) signal.removeEventListener('abort', this);
    trees.delete(this.#element);
    this.#root.unmount();
  }
}

/** Renders at once, so that the result is in the first HTML. Another call for the same element updates its tree. */
export function render(element: Element, node: ReactNode, { signal }: RenderOptions = {}): void {
  if (!isElement(element)) {
    throw new DomcastError(
      'ARGUMENT_INVALID',
      `render(element, node) takes an element of the page first, and then what to show in it, but got ${String(element)}.`,
    );
  }
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    throw new DomcastError('OPTION_INVALID', `signal is ${String(signal)}. Give an AbortSignal.`);
  }
  const signals = [signal, pageOf(element)?.signal].filter((each) => each !== undefined);
  if (signals.some(({ aborted }) => aborted)) return;
  const tree = trees.get(element) ?? new Tree(element);
  for (const each of signals) tree.endWith(each);
  tree.render(node);
}
