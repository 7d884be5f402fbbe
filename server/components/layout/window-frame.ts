// A window's markup around its content. A pattern may bring its own bar and content element, and gets what it lacks.

import { fromHtml, uniqueId } from '../markup.ts';

export interface FrameOptions {
  /** Default: true. */
  movable?: boolean;
  /** Default: true. */
  resizable?: boolean;
  /** Whether it has a close button and answers to Escape. Default: true. */
  closable?: boolean;
  /** A modal window keeps the focus, and the server refuses events from behind it. Default: false. */
  modal?: boolean;
}

export interface Frame {
  bar: HTMLElement;
  title: HTMLElement;
  content: HTMLElement;
  closer: HTMLElement | undefined;
}

const button = (name: string, label: string): string =>
  `<button type="button" class="domcast-window-${name}" aria-label="${label}"></button>`;

const PARTS = {
  bar: '<div class="domcast-window-bar"></div>',
  move: button('move', 'Move with the arrow keys'),
  title: '<span class="domcast-window-title"></span>',
  close: button('close', 'Close'),
  content: '<div class="domcast-window-content"></div>',
  resize: button('resize', 'Resize with the arrow keys'),
  // Tab comes here after the last control, and is sent round to the first.
  end: '<span class="domcast-window-end" tabindex="0"></span>',
};

const EDGES = ['n', 'e', 's', 'w', 'ne', 'nw', 'sw'];

export function buildFrame(dialog: HTMLElement, options: FrameOptions): Frame {
  const { movable = true, resizable = true, closable = true, modal = false } = options;
  const document = dialog.ownerDocument;
  const find = (parent: Element, name: keyof typeof PARTS): HTMLElement | null =>
    parent.querySelector(`:scope > .domcast-window-${name}`);
  const part = (parent: Element, name: keyof typeof PARTS): HTMLElement =>
    find(parent, name) ?? parent.appendChild(fromHtml(document, PARTS[name]));
  const optional = (parent: Element, name: keyof typeof PARTS, wanted: boolean): HTMLElement | undefined => {
    if (!wanted) find(parent, name)?.remove();
    return wanted ? part(parent, name) : undefined;
  };

  const bar = part(dialog, 'bar');
  const loose = find(dialog, 'content') ? [] : [...dialog.childNodes].filter((node) => node !== bar);
  const content = part(dialog, 'content');
  content.append(...loose);
  optional(bar, 'move', movable);
  const title = part(bar, 'title');
  const closer = optional(bar, 'close', closable);
  optional(dialog, 'resize', resizable)?.setAttribute('data-edge', 'se');
  for (const edge of resizable ? EDGES : [])
    dialog.append(fromHtml(document, `<div class="domcast-window-edge" data-edge="${edge}"></div>`));
  optional(dialog, 'end', modal);

  title.id ||= uniqueId(document);
  if (!dialog.hasAttribute('aria-label')) dialog.setAttribute('aria-labelledby', title.id);
  // Closing is the server's decision, so the browser must not do it at Escape, nor be believed if it says that it has.
  dialog.setAttribute('closedby', 'none');
  dialog.setAttribute('data-domcast-held', '');
  // A click on its text then focuses the window, so that keys go to it.
  content.tabIndex = -1;
  return { bar, title, content, closer };
}
