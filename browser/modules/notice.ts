// Says that the page is offline or closed. Every page loads this early, since by then it could not.

import { listen, XHTML } from '../dom.ts';
import { addStyles } from './shared/styles.ts';

/** A quick reconnect, or a page that is being left, shows nothing. */
const DELAY_MS = 1000;

const TEXTS: Record<string, string> = {
  offline: 'You are offline. Reconnecting…',
  closed: 'This page has ended. Reload it to go on.',
};

// With no specificity, so that any rule of the page's wins.
const STYLES = `:where(.domcast-notice) {
  position: fixed; inset: auto 1em 1em; z-index: 2147483647; width: fit-content; margin: auto; padding: .5em 1em;
  border: 1px solid #fff8; border-radius: .5em; background: #222; color: #fff; font: 14px/1.4 system-ui, sans-serif;
  pointer-events: none;
}`;

let notice: HTMLElement | undefined;
let isStyled = false;
let timer: ReturnType<typeof setTimeout>;

function show(text: string): void {
  const root = document.documentElement;
  notice = root.appendChild(document.createElementNS(XHTML, 'div'));
  Object.assign(notice, { className: 'domcast-notice', textContent: text, popover: 'manual' });
  notice.setAttribute('role', 'alert');
  // The top layer is above a modal dialog too.
  notice.showPopover?.();
  if (!isStyled) addStyles(STYLES);
  isStyled = true;
}

function update(): void {
  const setting = (name: string): string | null => document.documentElement.getAttribute(`data-domcast${name}`);
  const status = setting('')!;
  clearTimeout(timer);
  notice?.remove();
  if (TEXTS[status] && setting('-notice') !== 'false')
    timer = setTimeout(show, DELAY_MS, setting(`-${status}`) || TEXTS[status]);
}

listen('domcast:status', update);
update();
