// What the user can change besides a plain field: chosen files, editable text, and what is open.

import type { ControlValue, FileSpec } from '../../protocol/controls.ts';
import type { Core } from '../core.ts';
import { call, get, listen } from '../dom.ts';

const isModal = (element: Element): boolean => element.matches(':modal');

function read(element: Node): ControlValue | undefined {
  if (!(element instanceof HTMLElement)) return undefined;
  if (element instanceof HTMLInputElement) {
    return [...(element.files ?? [])].map((file): FileSpec => [file.name, file.size, file.type, file.lastModified]);
  }
  if (get(element, 'popover')) return +call<boolean>(element, 'matches', ':popover-open');
  if (element instanceof HTMLDialogElement) return element.open ? 1 + +isModal(element) : element.returnValue;
  if (element instanceof HTMLDetailsElement) return +element.open;
  // An emptied element keeps a <br>, and a last line break is doubled, so that the caret has a line to stand on.
  const isHost = get(element, 'isContentEditable') && call<boolean>(element, 'hasAttribute', 'contenteditable');
  // biome-ignore lint/performance/useDomNodeTextContent: only innerText makes line breaks of <br> and <div>
  return isHost ? element.innerText.replace(/\n$/, '') : undefined;
}

function writeDialog(dialog: HTMLDialogElement, value: ControlValue): void {
  if (typeof value === 'string') {
    dialog.close(value);
    dialog.returnValue = value;
    return;
  }
  // Taking the attribute from a modal dialog would leave the page behind it inert for good.
  if (isModal(dialog)) dialog.close();
  dialog.open = value === 1;
  if (value === 2) dialog.showModal();
}

function write(element: Node, value: ControlValue): void {
  if (!(element instanceof HTMLElement)) return;
  if (get(element, 'popover')) call(element, 'togglePopover', value === 1);
  else if (element instanceof HTMLDialogElement) writeDialog(element, value);
  else if (element instanceof HTMLDetailsElement) element.open = value === 1;
  else {
    element.textContent = `${value}`;
    if (element === get(document, 'activeElement')) getSelection()?.collapse(element, element.childNodes.length);
  }
}

export default function start({ extensions, serverValues, touch }: Core): void {
  if (extensions.readElement) return;
  extensions.readElement = read;
  extensions.writeElement = write;
  for (const type of ['toggle', 'close']) listen(type, ({ target }) => target instanceof Node && touch(target));
  // The user may have been quicker than this module.
  for (const element of call<Element[]>(document, 'querySelectorAll', 'details, dialog, [popover]')) {
    if (serverValues.get(element)?.has('open') || call<boolean>(element, 'matches', ':popover-open')) touch(element);
  }
}
