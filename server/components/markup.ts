// Where a component's element comes from, and small writes that leave an unchanged page alone.

import type { Asset } from '../index.ts';

/** Every component's element has this class. */
export const COMPONENT_CLASS = 'domcast-component';

export interface Markup {
  /** The class that the stylesheet knows the component by. */
  className: string;
  /** The default markup: one element. It is trusted, so it holds no one's values. */
  html: string;
  /** A child of the parent that matches this selector replaces the default. Default: `.className`. */
  pattern?: string;
  /** Puts a `<div>` around the markup, to be the component's element. */
  wrapped?: boolean;
  /** The component's part in the browser. */
  script?: Asset;
}

export const isElement = (value: unknown): value is HTMLElement =>
  typeof value === 'object' && value !== null && 'nodeType' in value && value.nodeType === 1;

/** Makes an element of trusted markup. */
export function fromHtml(document: Document, html: string): HTMLElement {
  const template = document.createElement('template');
  template.innerHTML = html;
  return document.adoptNode(template.content.querySelector<HTMLElement>('*')!);
}

/** A pattern is used where it stands. One in a `<template>` child is copied, so it serves any number of components. */
function findPattern(parent: Element, selector: string): HTMLElement | undefined {
  const own = parent.querySelector<HTMLElement>(`:scope > :is(${selector}):not(.${COMPONENT_CLASS})`);
  if (own) return own;
  for (const template of parent.querySelectorAll<HTMLTemplateElement>(':scope > template')) {
    const sample = template.content.querySelector<HTMLElement>('*');
    if (sample?.matches(selector)) return parent.ownerDocument.importNode(sample, true);
  }
  return undefined;
}

/** Gives a component its element: the designer's pattern in `parent`, or else the default markup at its end. */
export function placeMarkup(parent: Element, { className, html, pattern, wrapped }: Markup): HTMLElement {
  let element = findPattern(parent, pattern ?? `.${className}`) ?? fromHtml(parent.ownerDocument, html);
  if (element.parentNode !== parent) parent.append(element);
  if (wrapped) {
    const content = element;
    element = parent.insertBefore(parent.ownerDocument.createElement('div'), content);
    element.append(content);
  }
  element.classList.add(COMPONENT_CLASS, className);
  return element;
}

/** Sets an attribute, or with `undefined` removes it, unless it is so already. */
export function setAttribute(element: Element, name: string, value: string | number | boolean | undefined): void {
  if (value === undefined) element.removeAttribute(name);
  else if (element.getAttribute(name) !== `${value}`) element.setAttribute(name, `${value}`);
}

const idCounts = new WeakMap<Document, number>();

/** Counted for each document, so that mounting a page again gives the same ids. */
export function uniqueId(document: Document): string {
  const count = (idCounts.get(document) ?? 0) + 1;
  idCounts.set(document, count);
  return `domcast-${count}`;
}
