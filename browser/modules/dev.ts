// Dev mode: shows the server's errors, and follows saved stylesheets.

import type { Commands } from '../../protocol/modules.ts';
import { XHTML } from '../dom.ts';
import { idOf } from './shared/core.ts';

const PANEL_STYLE =
  'inset: auto 1rem 1rem; width: auto; max-height: 60vh; margin: 0; padding: 1rem; overflow: auto; border: 0;' +
  'border-left: 6px solid #ff5c5c; border-radius: 8px; background: #1d1416; color: #ffe9e9;' +
  'font: 13px/1.5 ui-monospace, monospace; box-shadow: 0 8px 40px #0008';

let panel: HTMLElement | undefined;

function showError(stack: string): void {
  const create = (name: string, textContent: string, style: string): HTMLElement => {
    const element = Object.assign(document.createElementNS(XHTML, name), { textContent });
    element.style.cssText = style;
    return element;
  };
  panel?.remove();
  panel = create('div', '', PANEL_STYLE);
  const close = create('button', 'Close', 'float: right');
  close.addEventListener('click', () => panel?.remove());
  panel.append(close, create('pre', stack, 'all: revert; margin: 0; font: inherit; white-space: pre-wrap'));
  panel.setAttribute('data-domcast-error', '');
  panel.setAttribute('role', 'alert');
  // As a popover it shows above a modal dialog too.
  panel.popover = 'manual';
  document.documentElement.append(panel);
  panel.showPopover();
}

/** Each of the server's links keeps its address, and a newer copy beside it takes over once it has loaded. */
const copies = new WeakMap<HTMLLinkElement, HTMLLinkElement>();

function reloadStylesheets(): void {
  for (const link of document.querySelectorAll<HTMLLinkElement>('link[rel~=stylesheet][href]')) {
    if (!idOf(link)) continue;
    const url = new URL(link.href);
    url.searchParams.set('saved', `${Date.now()}`);
    const copy = Object.assign(document.createElement('link'), {
      rel: 'stylesheet',
      media: link.media,
      href: url.href,
    });
    const older = copies.get(link);
    copies.set(link, copy);
    copy.onload = copy.onerror = () => {
      older?.remove();
      if (link.sheet) link.sheet.disabled = true;
    };
    (older ?? link).after(copy);
  }
}

export default function run(...command: Commands['dev']): void {
  if (command[0] === 'error') showError(command[1]);
  else if (command[0] === 'styles') reloadStylesheets();
  else panel?.remove();
}
