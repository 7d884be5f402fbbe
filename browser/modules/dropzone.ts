// Files that are dropped on a marked element count as chosen in its file input.

import type { Core } from '../core.ts';
import { listen } from '../dom.ts';
import { attributeOf, closestWith, nearest } from './shared/elements.ts';

const ATTRIBUTE = 'data-domcast-dropzone';
const OVER = 'data-domcast-over';

let started = false;
let marked: Element | undefined;

function mark(zone?: Element): void {
  if (zone === marked) return;
  marked?.removeAttribute(OVER);
  zone?.setAttribute(OVER, '');
  marked = zone;
}

function onDrag(core: Core, event: DragEvent): void {
  const { type, target, dataTransfer } = event;
  const zone = dataTransfer?.types.includes('Files') ? closestWith(core, target, ATTRIBUTE) : null;
  const input = zone && nearest(zone, attributeOf(zone, ATTRIBUTE) || 'input[type=file]');
  if (!zone || !dataTransfer || !(input instanceof HTMLInputElement)) {
    mark();
    return;
  }
  // Even a refused drop must not make the browser leave the page to show the file.
  event.preventDefault();
  const isOpen = !input.matches(':disabled');
  dataTransfer.dropEffect = isOpen ? 'copy' : 'none';
  mark(isOpen && type !== 'drop' ? zone : undefined);
  if (type !== 'drop' || !isOpen) return;
  const chosen = new DataTransfer();
  for (const file of [...dataTransfer.files].slice(0, input.multiple ? undefined : 1)) chosen.items.add(file);
  input.files = chosen.files;
  for (const name of ['input', 'change']) input.dispatchEvent(new Event(name, { bubbles: true }));
}

export default function start(core: Core): void {
  if (started) return;
  started = true;
  for (const type of ['dragenter', 'dragover', 'drop']) listen(type, (event: DragEvent) => onDrag(core, event));
  listen('dragleave', ({ relatedTarget }: DragEvent) => relatedTarget ?? mark());
}
