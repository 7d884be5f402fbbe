// The browser's part of a Tree. The server acts on keys and clicks; an eager tree shows the result before it has.

import { isTaken } from './support/keys.ts';
import { isPending, mountEach, watch } from './support/mount.ts';

/** Overrides `aria-expanded` in the stylesheet, until the server has answered. */
const OPEN = 'data-domcast-open';

const isOpen = (item: Element): boolean => (item.getAttribute(OPEN) ?? item.getAttribute('aria-expanded')) === 'true';

function guide(list: HTMLElement, signal: AbortSignal): void {
  const guessed = new Set<Element>();
  /** Whether the server may have moved the active row since this browser last heard. */
  let activeIsStale = false;

  function guess(item: Element | null | undefined, open: (item: Element) => boolean): void {
    if (!list.hasAttribute('data-eager') || !item?.querySelector(':scope > [role=group] > *')) return;
    item.setAttribute(OPEN, `${open(item)}`);
    guessed.add(item);
  }

  function onKey(event: KeyboardEvent): void {
    if (event.target !== list || !isTaken(event)) return;
    event.preventDefault();
    const item = list.querySelector('[data-active]');
    const toggles = item && event.key === (isOpen(item) ? 'ArrowLeft' : 'ArrowRight');
    if (toggles && !activeIsStale) guess(item, () => event.key === 'ArrowRight');
    else activeIsStale = true;
  }

  function onClick({ target }: MouseEvent): void {
    if (!(target instanceof Element)) return;
    activeIsStale = true;
    guess(target.closest('.domcast-handle')?.closest('[role=treeitem]'), (item) => !isOpen(item));
  }

  list.addEventListener('keydown', onKey, { signal });
  list.addEventListener('click', onClick, { signal });
  watch(list, signal, () => {
    if ((!activeIsStale && guessed.size === 0) || isPending(list)) return;
    activeIsStale = false;
    for (const item of guessed) item.removeAttribute(OPEN);
    guessed.clear();
  });
}

export default function start(): void {
  mountEach('domcast-tree-list', guide);
}
