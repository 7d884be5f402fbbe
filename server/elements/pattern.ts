// Finds the designer's sample in a parent's markup.
import { isHtml } from '../dom/index.ts';
import { DomcastError } from '../errors.ts';
import { describe } from './checks.ts';
import { childrenOf } from './children.ts';

export function templateIn(parent: Element): HTMLTemplateElement | undefined {
  return childrenOf(parent).find((child) => isHtml(child, 'template'));
}

function isHeaderRow(row: Element): boolean {
  const cells = isHtml(row, 'tr') ? childrenOf(row).filter((cell) => !isHtml(cell, 'template')) : [];
  return cells.length > 0 && cells.every((cell) => isHtml(cell, 'th')) && !row.outerHTML.includes('${');
}

/**
 * The leading rows of only `<th>` in a table's body, where the parser puts a header that has no `<thead>`. With no
 * pattern besides them, they are samples. `hasPattern` says that there is one outside the parent.
 */
export function headerRowsIn(parent: Element, hasPattern = false): Element[] {
  if (!isHtml(isHtml(parent, 'tbody') ? parent.parentNode : parent, 'table')) return [];
  const rows = childrenOf(parent).filter((child) => isHtml(child, 'tr'));
  const count = rows.findIndex((row) => !isHeaderRow(row));
  return count >= 0 ? rows.slice(0, count) : hasPattern || templateIn(parent)?.content.firstElementChild ? rows : [];
}

/** Takes a body's header rows out of its items, to a section just before it. They stay where they show. */
export function liftHeader(body: Element, rows: Element[]): void {
  if (rows.length === 0) return;
  const table = body.parentElement!;
  const sections = childrenOf(table);
  const head = sections.find((child) => isHtml(child, 'thead'));
  const isFirst = sections.find((child) => isHtml(child, 'tbody')) === body;
  const create = () => body.ownerDocument.createElementNS(body.namespaceURI, isFirst ? 'thead' : 'tbody');
  ((isFirst && head) || table.insertBefore(create(), body)).append(...rows);
}

/** The element in a `<template>` child, or else the first child element that is not a header. */
export function findPattern(parent: Element, header: Element[] = []): Element | undefined {
  const inTemplate = templateIn(parent)?.content.firstElementChild;
  return inTemplate ?? childrenOf(parent).find((child) => !isHtml(child, 'template') && !header.includes(child));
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
