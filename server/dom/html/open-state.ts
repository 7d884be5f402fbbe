/** Whether a details element, a dialog or a popover is open. */
import { hasAttr, readAttribute, writeAttribute } from '../core/attributes.ts';
import { HTML, isHtmlName, nameOf } from '../core/names.ts';
import type { DomElement } from '../nodes/element.ts';
import { dataOf, writeData } from './control-data.ts';
import { isOneOf } from './form-owner.ts';

/** Closed, open, or open as a modal dialog. */
export type OpenState = 0 | 1 | 2;

const OPEN = nameOf(null, 'open');

const isPopover = (element: DomElement): boolean => element.tag.namespaceURI === HTML && hasAttr(element, 'popover');
const isRaised = (element: DomElement): boolean => dataOf(element).raised === true;

export const isModal = (element: DomElement): boolean =>
  isOneOf(element, 'dialog') && hasAttr(element, 'open') && isRaised(element);
export const isPopoverOpen = (element: DomElement): boolean =>
  isPopover(element) && isRaised(element) && !isModal(element);

export function openStateOf(element: DomElement): OpenState | undefined {
  if (isPopoverOpen(element)) return 1;
  const { tag } = element;
  if (isHtmlName(tag, 'details') || isHtmlName(tag, 'dialog'))
    return isModal(element) ? 2 : hasAttr(element, 'open') ? 1 : 0;
  return isPopover(element) ? 0 : undefined;
}

/** Records what the browser reported, and tells the mirror nothing. */
export function setOpenState(element: DomElement, state: OpenState): void {
  if (openStateOf(element) === undefined) return;
  if (isPopover(element) && state !== 2 && !hasAttr(element, 'open')) {
    writeData(element, { raised: state === 1 });
    return;
  }
  const former = readAttribute(element, OPEN);
  writeData(element, {}, () => writeAttribute(element, OPEN, former, { silent: true }));
  if ((former === null) !== (state === 0)) writeAttribute(element, OPEN, state === 0 ? null : '', { silent: true });
  writeData(element, { raised: state === 2 && isOneOf(element, 'dialog') });
}
