import type { Id } from './nodes.ts';

/** Only a file that came in a folder has a path. */
export type FileSpec = [name: string, size: number, type: string, lastModified: number, path?: string];

type FileFacts = { name: string; size: number; type: string; lastModified: number; webkitRelativePath?: string };

export const fileSpecOf = ({ name, size, type, lastModified, webkitRelativePath: path }: FileFacts): FileSpec =>
  path ? [name, size, type, lastModified, path] : [name, size, type, lastModified];

/** What the `state` module is given, as JSON: the properties that markup cannot carry, and how often each was written. */
export type PropertyWrites = [element: Id, properties: Record<string, readonly [value: unknown, writes: number]>][];

/**
 * What the user can change about an element.
 *
 * - a field or an editable element: its text
 * - a checkbox or a radio button: whether it is checked
 * - a select: the ids of its chosen options
 * - a file input: its files
 * - `<details>`, `<dialog>` or a popover: 0 closed, 1 open, 2 modal; a closed dialog gives `closedValue(returnValue)`
 * - a custom element: a `CustomState` as JSON
 */
export type ControlValue = string | boolean | number | number[] | FileSpec[];

/** The script compares values as text, so a `returnValue` of "2" must not look like the state 2. */
export const closedValue = (returnValue: string): string => returnValue && `=${returnValue}`;
export const returnValueOf = (closed: string): string => closed.replace(/^=/, '');

/** From the server only: a field goes back to being empty, or a custom element to its default. */
export const RESET = -1;

/** A custom element's `value` and `checked`, if it has them, and what it gives to its form under its name. */
export interface CustomState {
  value?: string | number | string[] | undefined;
  checked?: boolean | undefined;
  entries?: string[] | undefined;
}
