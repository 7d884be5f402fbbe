// Where the default renderer writes a value.
import { HTML, isElement, isText, SVG } from '../dom/index.ts';
import { childrenOf } from './children.ts';
import { holdsCode } from './variables.ts';

const VOID = 'area base br col embed hr img input link meta source track wbr';
const NO_TEXT_SHOWN = 'audio canvas datalist iframe noscript object optgroup picture select template video';
const ONLY_ELEMENTS = 'colgroup dl menu ol table tbody tfoot thead tr ul';
const HTML_WITHOUT_TEXT = new Set(`${VOID} ${NO_TEXT_SHOWN} ${ONLY_ELEMENTS}`.split(' '));
const SVG_WITH_TEXT = new Set(['text', 'tspan', 'textPath', 'title', 'desc', 'foreignObject']);

/** A no-break space is not blank: designers use one to keep an empty cell open. */
export function isBlank(text: Text): boolean {
  return !/[^ \t\n\r\f]/.test(text.data);
}

export function canHoldText(element: Element): boolean {
  if (holdsCode(element)) return false;
  if (element.namespaceURI === SVG) return SVG_WITH_TEXT.has(element.localName);
  return element.namespaceURI !== HTML || !HTML_WITHOUT_TEXT.has(element.localName);
}

/** The text node to write in, or else the element to append one to. */
export function findTextPlace(content: Element): Text | Element {
  const text = firstText(content);
  if (text) return text;
  const holder = deepestHolder(content);
  return soleTextOf(holder) ?? holder;
}

/** The first text of an element that has no child elements. */
export function soleTextOf(element: Element): Text | undefined {
  return element.firstElementChild ? undefined : textsOf(element)[0];
}

export function textsOf(element: Element): Text[] {
  const texts: Text[] = [];
  for (let child = element.firstChild; child; child = child.nextSibling) if (isText(child)) texts.push(child);
  return texts;
}

function firstText(parent: Element): Text | undefined {
  for (let child = parent.firstChild; child; child = child.nextSibling) {
    if (isText(child) && !isBlank(child)) return child;
    const text = isElement(child) && !holdsCode(child) && child.localName !== 'noscript' && firstText(child);
    if (text) return text;
  }
  return undefined;
}

function deepestHolder(content: Element): Element {
  let deepest = content;
  for (let level = childrenOf(content); level.length > 0; level = level.flatMap((element) => childrenOf(element))) {
    deepest = level.find(canHoldText) ?? deepest;
  }
  return deepest;
}
