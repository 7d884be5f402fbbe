import { customDataOf, isCustom, isDisabled, isHtml } from '../dom/index.ts';
import { parseDate } from './dates.ts';
import { type Control, type Field, fieldsOf, inputsOf, invalid, typeOf } from './fields.ts';

/** A form's values as plain data, by name or else by id. Disabled controls are left out, as in a submission. */
export function readForm(form: Element): Record<string, unknown> {
  const data: Record<string, unknown> = {};
  const containers = new Set<unknown>();
  for (const field of fieldsOf(form)) {
    const enabled = field.controls.filter(isSubmitted);
    if (enabled.length > 0) store(data, field, readField(field, enabled), containers);
  }
  return data;
}

function isSubmitted(control: Control): boolean {
  if (isCustom(control)) return !control.disabled && customDataOf(control)?.entries !== undefined;
  return !isHtml(control, 'output') && !isDisabled(control);
}

function readField({ name, controls }: Field, enabled: Control[]): unknown {
  const radios = inputsOf(enabled, 'radio');
  if (radios.length > 0) return radios.find((radio) => radio.checked)?.value ?? null;

  const switches = enabled.filter(isCustom).filter((control) => customDataOf(control)?.checked !== undefined);
  if (switches.length > 0) {
    const isGroup = name.endsWith('[]') || controls.length > 1;
    return isGroup ? switches.flatMap((control) => customDataOf(control)!.entries!) : switches[0]!.checked;
  }

  const boxes = inputsOf(enabled, 'checkbox');
  if (boxes.length > 0) {
    // A hidden input of the same name, which plain forms use to send "off", does not make a group.
    const isGroup = name.endsWith('[]') || inputsOf(controls, 'checkbox').length > 1;
    return isGroup ? boxes.filter((box) => box.checked).map((box) => box.value) : boxes[0]!.checked;
  }
  return name.endsWith('[]') || controls.length > 1 ? enabled.flatMap(readControl) : readControl(enabled[0]!);
}

function readControl(control: Control): unknown {
  if (isHtml(control, 'select') && control.multiple) return Array.from(control.selectedOptions, ({ value }) => value);
  if (isCustom(control)) {
    const { value, entries = [] } = customDataOf(control)!;
    if (Array.isArray(value) || entries.length > 1) return [...entries];
    return entries.length === 0 ? null : parseText(entries[0]!, typeOf(control));
  }
  if (!isHtml(control, 'input')) return control.value;
  if (control.type !== 'file') return parseText(control.value, control.type);
  return control.multiple ? Array.from(control.files ?? []) : (control.files?.[0] ?? null);
}

function parseText(text: string, type: string): unknown {
  if (type === 'number' || type === 'range') return text === '' ? null : Number(text);
  return type === 'date' || type === 'month' || type === 'datetime-local' ? parseDate(text) : text;
}

/** Goes only into containers that it made itself, so that no name reaches a prototype. */
function store(data: object, { name, path }: Field, value: unknown, containers: Set<unknown>): void {
  let holder = data;
  for (const [depth, key] of path.entries()) {
    const isLast = depth === path.length - 1;
    const present: unknown = Object.getOwnPropertyDescriptor(holder, key)?.value;
    if (present !== undefined && (isLast || !containers.has(present))) {
      throw invalid(`The field "${name}" needs the same place in the data as another field. Rename one of them.`);
    }
    const member = isLast ? value : (present ?? (/^\d+$/.test(path[depth + 1]!) ? [] : {}));
    // An assignment to `__proto__` would change the prototype. A definition makes an ordinary property.
    Object.defineProperty(holder, key, { value: member, enumerable: true, writable: true, configurable: true });
    if (!isLast) containers.add(member);
    holder = Object(member);
  }
}
