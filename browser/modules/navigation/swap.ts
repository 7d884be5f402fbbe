// What a page load would do, done for a view that takes another's place.

import { call, get } from '../../dom.ts';
import { page } from '../shared/core.ts';
import { addStyles } from '../shared/styles.ts';

/** The longest that a swap waits for stylesheets, and for an overlay to close. */
const STYLES_MS = 3000;
const OVERLAY_MS = 1500;
const POLL_MS = 20;

const STYLES = `
[data-domcast-announcer][hidden] {
  display: block !important; position: fixed; top: 0; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%);
}
:where([data-domcast-outlet][tabindex="-1"]:focus) { outline: none }`;

/** The stylesheets that have arrived or failed. A browser tells that only by an event. */
const settled = new WeakSet<EventTarget>();
let endTransition: (() => void) | undefined;

const all = <Found extends Element>(selector: string): Found[] => [
  ...call<Found[]>(document, 'querySelectorAll', selector),
];

async function until(ms: number, isDone: () => boolean): Promise<void> {
  const deadline = performance.now() + ms;
  while (!isDone() && performance.now() < deadline) await new Promise((resolve) => setTimeout(resolve, POLL_MS));
}

const stylesheetLinks = (): HTMLLinkElement[] => all('link[rel~=stylesheet][href]:not([disabled])');
const hasStyles = (): boolean => stylesheetLinks().every((link) => link.sheet || settled.has(link));

/**
 * Bootstrap puts a backdrop over the page and locks its scrolling, and would undo neither for a modal that was just
 * removed. It ignores a dismissal while one is still opening, so this is called until it says that all are closed.
 */
function dismissOverlays(): boolean {
  for (const kind of ['modal', 'offcanvas']) {
    for (const overlay of all(`.${kind}.show`)) {
      const button = overlay.appendChild(document.createElement('button'));
      button.type = 'button';
      button.dataset.bsDismiss = kind;
      page.$muted = true;
      button.click();
      page.$muted = false;
      button.remove();
    }
  }
  return all('body.modal-open, .offcanvas-backdrop').length === 0;
}

function asksForTransition(rule: CSSRule | CSSStyleSheet): boolean {
  if ('navigation' in rule) return rule.navigation === 'auto';
  if (rule instanceof CSSStyleRule && rule.selectorText.includes('::view-transition')) return true;
  if (rule instanceof CSSMediaRule && !matchMedia(rule.conditionText).matches) return false;
  if (rule instanceof CSSImportRule) return !!rule.styleSheet && asksForTransition(rule.styleSheet);
  try {
    return 'cssRules' in rule && [...rule.cssRules].some(asksForTransition);
  } catch {
    // Another origin's stylesheet cannot be read.
    return false;
  }
}

const isNamed = (outlet: Element): boolean => getComputedStyle(outlet).viewTransitionName !== 'none';

export function startSwaps(): void {
  addStyles(STYLES);
  for (const type of ['load', 'error']) {
    call(document, 'addEventListener', type, ({ target }: Event) => settled.add(target!), true);
  }
}

/** Resolves once the old view may go. */
export async function leave(): Promise<void> {
  await Promise.all([until(STYLES_MS, hasStyles), until(OVERLAY_MS, dismissOverlays)]);
  // One that is this late must not hold up the next swap too.
  for (const link of stylesheetLinks()) settled.add(link);
  if (!('startViewTransition' in document) || document.hidden) return;
  if (!all('[data-domcast-outlet]').some(isNamed) && ![...document.styleSheets].some(asksForTransition)) return;
  await new Promise<void>((captured) => {
    const update = (): Promise<void> =>
      new Promise((resolve) => {
        endTransition = resolve;
        captured();
      });
    // One that is skipped, for the next one's sake for example, has not gone wrong.
    document.startViewTransition(update).ready.catch(() => {});
  });
}

export const finishSwap = (): void => endTransition?.();

/** The focus goes where a page load would put it, unless the user is typing in the layout. */
export function moveFocus(outlet: HTMLElement, fragment: Element | undefined): void {
  const before = get(document, 'activeElement');
  if (before?.matches(':read-write, select')) return;
  for (const target of [fragment ?? outlet.querySelector('[autofocus]'), outlet]) {
    if (target instanceof HTMLElement) call(target, 'focus', { preventScroll: true });
    if (get(document, 'activeElement') === target) return;
  }
}
