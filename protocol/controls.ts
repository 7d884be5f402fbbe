export type FileSpec = [name: string, size: number, type: string, lastModified: number];

/**
 * What the user can change about an element.
 *
 * - a field or an editable element: its text
 * - a checkbox or a radio button: whether it is checked
 * - a select: the ids of its chosen options
 * - a file input: its files
 * - `<details>`, `<dialog>` or a popover: 0 closed, 1 open, 2 modal; a closed dialog gives its `returnValue`
 */
export type ControlValue = string | boolean | number | number[] | FileSpec[];
