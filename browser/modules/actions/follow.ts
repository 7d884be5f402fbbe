import { get } from '../../dom.ts';
import { attributeOf, track } from '../shared/elements.ts';

const ATTRIBUTE = 'data-domcast-follow';
/** This near to the end counts as at it. Zoom makes the last pixels unreachable. */
const SLACK = 4;

/** Keeps an element scrolled to its end, except while the user has scrolled away. Returns a function that stops it. */
function follow(element: Element): () => void {
  const isPage = element === document.documentElement || element === document.body;
  const scroller = isPage ? document.scrollingElement! : element;
  let following = true;
  let top = 0;

  function look(): void {
    if (scroller.scrollHeight - scroller.clientHeight - scroller.scrollTop <= SLACK) following = true;
    else if (scroller.scrollTop < top) following = false;
    top = scroller.scrollTop;
  }

  function keepUp(): void {
    if (following) scroller.scrollTo({ top: scroller.scrollHeight, behavior: 'instant' });
    top = scroller.scrollTop;
  }

  const changes = new MutationObserver((records) => {
    // The user's scroll event may not have come yet. But taking old lines away moves the position up as well.
    if (!records.some(({ removedNodes }) => removedNodes.length)) look();
    keepUp();
  });
  changes.observe(element, { subtree: true, childList: true, characterData: true });
  const sizes = new ResizeObserver(keepUp);
  sizes.observe(element);
  const listening = new AbortController();
  const { signal } = listening;
  (isPage ? window : element).addEventListener('scroll', look, { signal });
  element.addEventListener('load', keepUp, { signal, capture: true });
  keepUp();

  return () => {
    changes.disconnect();
    sizes.disconnect();
    listening.abort();
  };
}

export function startFollow(): void {
  const stops = new WeakMap<Element, () => void>();
  const scan = track(ATTRIBUTE, (element) => {
    if (get(element, 'isConnected') && attributeOf(element, ATTRIBUTE) !== null) {
      if (!stops.has(element)) stops.set(element, follow(element));
    } else {
      stops.get(element)?.();
      stops.delete(element);
    }
  });
  scan();
}
