import { attr, hasAttr, setAttr } from '../core/attributes.ts';
import { unlessBusy, viewOf } from '../core/extras.ts';
import { command } from '../core/hooks.ts';
import { lowerCase } from '../core/names.ts';
import { fire } from '../events/dispatch.ts';
import { knownTypes } from '../events/event-types.ts';
import { defineHandlers } from '../events/listeners.ts';
import { datasetOf } from '../nodes/dataset.ts';
import { DomElement } from '../nodes/element.ts';
import { either, flag, integer, integerIn, oneOf, reflect, text, textOrNull } from '../nodes/reflect.ts';
import { type DomStyle, styleOf } from '../nodes/style.ts';
import { writeData } from './control-data.ts';
import { isDisabled, isOneOf } from './form-owner.ts';
import { isPopoverOpen } from './open-state.ts';
import { chosenOf, optionsAdded, optionsRemoved, selectAffected } from './select-state.ts';

const takesFocus = (element: DomElement): boolean =>
  isOneOf(element, 'button', 'input', 'select', 'textarea', 'summary', 'iframe', 'audio', 'video', 'a', 'area') ||
  Reflect.get(element, 'isContentEditable') === true;

/** What HTML, SVG and MathML elements share. */
export class StyledElement extends DomElement {
  get style(): DomStyle {
    return viewOf(this, 'style', () => styleOf(this));
  }

  set style(text: string) {
    this.style.cssText = text;
  }

  get dataset(): Record<string, string> {
    return viewOf(this, 'dataset', () => datasetOf(this));
  }

  focus(...args: unknown[]): void {
    const focusable = takesFocus(this) || hasAttr(this, 'tabindex') || isOneOf(this, 'dialog');
    if (focusable && this.isConnected && !isDisabled(this)) this.ownerDocument.focused = this;
    command(this, 'focus', ...args);
  }

  blur(): void {
    if (this.ownerDocument.focused === this) this.ownerDocument.focused = null;
    command(this, 'blur');
  }
}
defineHandlers(StyledElement, knownTypes);
reflect(StyledElement, {
  autofocus: flag,
  nonce: text,
  tabIndex: { ...integer(-1), get: (element, name) => integerIn(element, name) ?? (takesFocus(element) ? 0 : -1) },
});

export class DomHTMLElement extends StyledElement {
  get hidden(): boolean | string {
    const value = attr(this, 'hidden');
    return value !== null && (lowerCase(value) !== 'until-found' || 'until-found');
  }

  set hidden(value: unknown) {
    setAttr(this, 'hidden', value === 'until-found' ? value : value ? '' : null);
  }

  get contentEditable(): string {
    const value = lowerCase(attr(this, 'contenteditable') ?? 'inherit') || 'true';
    return EDITABLE.includes(value) ? value : 'inherit';
  }

  set contentEditable(given: string) {
    const value = lowerCase(`${given}`);
    if (!EDITABLE.includes(value))
      throw new DOMException(`contentEditable must be one of ${EDITABLE.join(', ')}.`, 'SyntaxError');
    setAttr(this, 'contenteditable', value === 'inherit' ? null : value);
  }

  get isContentEditable(): boolean {
    for (let element: DomElement | null = this; element instanceof DomHTMLElement; element = element.parentElement) {
      if (element.contentEditable !== 'inherit') return element.contentEditable !== 'false';
    }
    return false;
  }

  /** With no screen there is no rendered text, and browsers then give the text content. */
  get innerText(): string {
    return this.textContent!;
  }

  set innerText(value: string | null) {
    const fragment = this.ownerDocument.createDocumentFragment();
    for (const [index, line] of `${value === null ? '' : value}`.split(/\r\n?|\n/).entries()) {
      if (index > 0) fragment.append(this.ownerDocument.createElementNS(this.tag.namespaceURI, 'br'));
      if (line !== '') fragment.append(line);
    }
    this.replaceChildren(fragment);
  }

  /** A select must fix the choice that its markup gives before that markup changes. */
  override childChanging(child: DomElement): void {
    const select = selectAffected(this, child);
    if (select) chosenOf(select);
  }

  override childAdded(child: DomElement): void {
    const select = selectAffected(this, child);
    if (select) optionsAdded(select, child);
  }

  override childRemoved(child: DomElement): void {
    const select = selectAffected(this, child);
    if (select) optionsRemoved(select, child);
  }

  click(): void {
    if (isDisabled(this) && !isOneOf(this, 'fieldset', 'option', 'optgroup')) return;
    unlessBusy(this, 'click', () => fire(this, 'click', { bubbles: true, cancelable: true, composed: true }));
  }

  showPopover(): void {
    this.togglePopover(true);
  }

  hidePopover(): void {
    this.togglePopover(false);
  }

  togglePopover(options?: boolean | { force?: boolean }): boolean {
    if (!hasAttr(this, 'popover')) throw new DOMException('The element has no popover attribute.', 'NotSupportedError');
    const raised = (typeof options === 'object' ? options.force : options) ?? !isPopoverOpen(this);
    if (raised && !this.isConnected) throw new DOMException('The popover is not in a document.', 'InvalidStateError');
    writeData(this, { raised });
    command(this, raised ? 'showPopover' : 'hidePopover');
    return raised;
  }
}

const EDITABLE = ['true', 'false', 'plaintext-only', 'inherit'];

reflect(DomHTMLElement, {
  'title lang accessKey autocapitalize': text,
  enterKeyHint: oneOf('enter done go next previous search send'),
  inputMode: oneOf('none text tel url email numeric decimal search'),
  dir: oneOf('ltr rtl auto'),
  inert: flag,
  draggable: either('true', 'false', false),
  spellcheck: either('true', 'false', true),
  translate: either('yes', 'no', true),
  popover: {
    ...textOrNull,
    get(element, name) {
      const value = attr(element, name)?.toLowerCase() ?? null;
      return value === '' ? 'auto' : value === null || value === 'auto' || value === 'hint' ? value : 'manual';
    },
  },
});
