// The fields of a `data-domcast-grid`, each as one text, whatever its kind.

export const GRID = 'data-domcast-grid';
/** The attribute's value where `editableGrid` takes the edits, and each field's markup holds what is stored. */
export const SAVED = 'saved';

export type Field = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

/**
 * The detail of `domcast:edit`. A step is all that one action changed, and may take several batches. A field with no
 * text is to have that step's change reversed, which serves undo and redo alike.
 */
export type Batch = [batch: number, step: number, edits: [field: Field, text?: string][]];

/** Why the edit at an index of its batch was not made. */
export type Objection = [index: number, message: string];

export const NOT_SAVED = 'This could not be saved. Try again.';
export const UNFIT = 'This field cannot hold that value.';

/** A field of one line shows a line break as this. */
export const LINE_BREAK = '↵';

const isSelect = (field: Field): field is HTMLSelectElement => field.localName === 'select';
const isCheckbox = (field: Field): field is HTMLInputElement => field.type === 'checkbox';

export const isField = (element: Element): element is Field =>
  /^(input|textarea|select)$/.test(element.localName) &&
  'type' in element &&
  !/^(hidden|password|radio|file|button|submit|reset|image|select-multiple)$/.test(`${element.type}`);

export const isLocked = (field: Field): boolean => field.matches(':disabled, [readonly]');

const textOfBox = (checked: boolean): string => (checked ? 'TRUE' : 'FALSE');
const toValue = (field: Field, text: string): string =>
  field.type === 'text' ? text.replaceAll('\n', LINE_BREAK) : text;
const fromValue = (field: Field, value: string): string =>
  field.type === 'text' ? value.replaceAll(LINE_BREAK, '\n') : value;

export const shownText = (field: Field): string =>
  isCheckbox(field) ? textOfBox(field.checked) : fromValue(field, field.value);

/** What the field's markup says. */
export function storedText(field: Field): string {
  if (isCheckbox(field)) return textOfBox(field.defaultChecked);
  if (!isSelect(field)) return fromValue(field, field.defaultValue);
  return ([...field.options].find((option) => option.defaultSelected) ?? field.options[0])?.value ?? '';
}

/** Returns false, and changes nothing, if the field cannot hold the text. */
export function showText(field: Field, text: string): boolean {
  const plain = text.trim().toLowerCase();
  if (isCheckbox(field)) {
    if (!/^(true|yes|1|false|no|0|)$/.test(plain)) return false;
    field.checked = /^[ty1]/.test(plain);
  } else if (isSelect(field)) {
    const options = [...field.options].filter((option) => !option.disabled || option.defaultSelected);
    const option =
      options.find(({ value }) => value === text) ?? options.find((each) => each.text.toLowerCase() === plain);
    if (!option) return false;
    option.selected = true;
  } else {
    const before = field.value;
    field.value = toValue(field, text);
    // A field for a number or a date empties itself.
    if (field.value !== '' || plain === '') return true;
    field.value = before;
    return false;
  }
  return true;
}

/** Makes a text that the field can hold what its markup says. A field that follows its markup goes on doing so. */
export function storeText(field: Field, text: string): void {
  if (isCheckbox(field)) field.defaultChecked = text === textOfBox(true);
  else if (isSelect(field)) for (const option of field.options) option.defaultSelected = option.value === text;
  else field.defaultValue = toValue(field, text);
  if (shownText(field) !== text) showText(field, text);
}
