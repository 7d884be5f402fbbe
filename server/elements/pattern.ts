// Finds the designer's sample in a parent's markup.
import { isHtml } from '../dom/index.ts';
import { DomcastError } from '../errors.ts';
import { describe } from './checks.ts';
import { childrenOf } from './children.ts';

export function templateIn(parent: Element): HTMLTemplateElement | undefined {
  return childrenOf(parent).find((child) => isHtml(child, 'template'));
}

/** The element in a `<template>` child, or else the first child element. */
export function findPattern(parent: Element): Element | undefined {
  const inTemplate = templateIn(parent)?.content.firstElementChild;
  return inTemplate ?? childrenOf(parent).find((child) => !isHtml(child, 'template'));
}

export function patternMissing(parent: Element, kind: string, example: string): DomcastError {
  return new DomcastError(
    'PATTERN_MISSING',
    `${describe(parent)} has no child element to use as the pattern.\n` +
      `Put one sample ${kind} in it, such as ${example}.`,
  );
}

/** Removes the samples, unless they are to stay as items. A `<template>` is never an item. */
export function removeSamples(parent: Element, removePattern = true): void {
  for (const child of childrenOf(parent)) if (removePattern || isHtml(child, 'template')) child.remove();
}
