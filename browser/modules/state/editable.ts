// An editable element as plain text. `innerText` will not do: it counts an empty line twice, and applies text-transform.

import { call, get, XHTML } from '../../dom.ts';
import { idOf, typedIn, userIsAhead } from '../shared/core.ts';
import { track } from '../shared/elements.ts';
import { addStyles } from '../shared/styles.ts';

type Point = [node: Node | null, offset: number];

/** Marks an element whose text has line breaks or spaces that its own styles would collapse. */
const LINES = 'data-domcast-lines';
const STYLES = ['pre', 'pre-wrap'].map((mode) => `[${LINES}=${mode}]{white-space:${mode}!important}`).join('');

let styled = false;

export const isEditable = (element: Element): boolean =>
  element instanceof HTMLElement &&
  get(element, 'isContentEditable') &&
  call<boolean>(element, 'hasAttribute', 'contenteditable');

const keepsSpaces = (whiteSpace: string): boolean => /^(pre|pre-wrap|break-spaces|preserve.*)$/.test(whiteSpace);

/** The text as it shows, and the offset in it of each of `points`. */
export function readText(host: Element, points: Point[] = []): [text: string, offsets: number[]] {
  const offsets = points.map(() => Infinity);
  /** Each line has its break, the last too. So the `<br>` that only gives the caret a line to stand on adds none. */
  let text = '';
  /** White space that shows only if more follows on its line. */
  let space = '';
  let inLine = false;

  const add = (piece: string): void => {
    text += space + piece;
    space = '';
    inLine = !piece.endsWith('\n');
  };
  const endLine = (): void => {
    space = '';
    if (inLine) add('\n');
  };
  const pass = (node: Node, from: number, to: number): void =>
    points.forEach(([at, offset], index) => {
      if (at === node && offset >= from && offset <= to) offsets[index] = text.length + space.length + offset - from;
    });

  function addText(node: Text, whiteSpace: string): void {
    const { data } = node;
    const pieces = keepsSpaces(whiteSpace) ? /.+/gs : /[^ \t\r\n]+|./gs;
    pass(node, 0, 0);
    for (const { 0: piece, index } of data.matchAll(pieces)) {
      const end = index + piece.length;
      if (keepsSpaces(whiteSpace) || (piece === '\n' && whiteSpace === 'pre-line')) {
        pass(node, index, end);
        add(piece);
      } else if (/^[ \t\r\n]/.test(piece)) {
        if (inLine) space = ' ';
        pass(node, end, end);
      } else {
        pass(node, index, end);
        // Where a typed space would collapse, a browser puts a no-break space. One inside a word is meant.
        add(piece.replace(/^\xa0+|\xa0{2,}|\xa0$/g, (run) => ' '.repeat(run.length)));
      }
    }
  }

  function visit(element: Element): void {
    const { display, whiteSpace } = getComputedStyle(element);
    if (display === 'none' && element !== host) return;
    const isBlock = !/^(inline|contents|ruby)/.test(display);
    if (get(element, 'localName') === 'br') add('\n');
    else if (isBlock) endLine();
    const children = [...get(element, 'childNodes')];
    children.forEach((child, index) => {
      pass(element, index, index);
      if (child instanceof Text) addText(child, whiteSpace);
      else if (child instanceof Element) visit(child);
    });
    pass(element, children.length, children.length);
    if (isBlock) endLine();
  }

  visit(host);
  text = text.replace(/\n$/, '');
  return [text, offsets.map((offset) => Math.min(offset, text.length))];
}

/** Has the text show as it is, with no element between its lines, so that it stays the server's one node. */
function showLines(host: Element, text: string): void {
  const { whiteSpace } = getComputedStyle(host);
  if (/^\s|\s\s|\s$|[\n\t]/.test(text) && !keepsSpaces(whiteSpace)) {
    if (!styled) addStyles(STYLES);
    styled = true;
    call(host, 'setAttribute', LINES, whiteSpace === 'nowrap' ? 'pre' : 'pre-wrap');
  }
  // An empty last line shows only if it has a break of its own.
  if (text.endsWith('\n')) call(host, 'append', document.createElementNS(XHTML, 'br'));
}

export function writeText(host: Element, text: string): void {
  const selection = host === get(document, 'activeElement') ? getSelection() : null;
  const [former, offsets] = readText(host, [
    [selection?.anchorNode ?? null, selection?.anchorOffset ?? 0],
    [selection?.focusNode ?? null, selection?.focusOffset ?? 0],
  ]);
  const first = get(host, 'firstChild');
  const node = first instanceof Text ? first : document.createTextNode('');
  node.data = text;
  call(host, 'replaceChildren', ...(text ? [node] : []));
  showLines(host, text);
  // As in a field, the caret keeps its distance from the end.
  const [anchor, focus] = offsets.map((offset) => Math.max(0, offset + text.length - former.length));
  selection?.setBaseAndExtent(text ? node : host, anchor!, text ? node : host, focus!);
}

/** White space that only lays out a template's source: the text starts with some, or indents all its further lines. */
const isLayout = (text: string): boolean => /^\s/.test(text) || (/\n[ \t]/.test(text) && !/\n\S/.test(text));

/** Gives their lines to the texts that come as markup. */
export function startEditable(): void {
  const scan = track('contenteditable', (host) => {
    if (!isEditable(host)) return call(host, 'removeAttribute', LINES);
    const isPlain = [...get(host, 'childNodes')].every((child) => child instanceof Text && idOf(child));
    const text = get(host, 'textContent')!;
    if (isPlain && !typedIn.has(host) && !userIsAhead(host) && !isLayout(text)) showLines(host, text);
  });
  scan();
}
