import { get } from '../../dom.ts';
import { attributeOf, track } from '../shared/elements.ts';
import { addStyles } from '../shared/styles.ts';

const ATTRIBUTE = 'data-domcast-follow';
/** This near to the end counts as at it. Zoom makes the last pixels unreachable. */
const SLACK = 4;
const CHANGES = { subtree: true, childList: true, characterData: true, attributes: true };
/** After these, text may have another height with no change to the tree. */
const SETTLING_EVENTS = ['load', 'error', 'transitionend', 'animationend'];

/** A node's box, unless it has none or does not move with the lines around it. */
function boxOf(node: Node): DOMRect | undefined {
  if (node instanceof Element && /^(absolute|fixed|sticky)$/.test(getComputedStyle(node).position)) return undefined;
  const range = new Range();
  range.selectNode(node);
  const box = (node instanceof Element ? node : range).getBoundingClientRect();
  return box.height ? box : undefined;
}

/** The innermost first node in `parent` that reaches below `edge`. Logs are long, so it is found by halving. */
function firstBelow(parent: Node, edge: number): Node | undefined {
  const children = get(parent, 'childNodes');
  let found: Node | undefined;
  for (let low = 0, high = children.length; low < high; ) {
    const middle = (low + high) >> 1;
    let at = middle;
    while (at < high && !boxOf(children[at]!)) at++;
    if (at < high && boxOf(children[at]!)!.bottom <= edge) low = at + 1;
    else {
      if (at < high) found = children[at];
      high = middle;
    }
  }
  // What is inside another scroller moves as that one is scrolled.
  const isOpen = found instanceof Element && getComputedStyle(found).overflowY === 'visible';
  return (isOpen && firstBelow(found!, edge)) || found;
}

/**
 * Keeps an element scrolled to its end or, while the user has scrolled away, to the line that they are reading. The
 * browser's own scroll anchoring is off, so layout can only cut the position short. Any other move is the user's.
 */
class Follower {
  readonly #element: Element;
  readonly #scroller: Element;
  readonly #stopping = new AbortController();
  /** Where the user has scrolled away to: a position, the line there, and how far down the content that line was. */
  #place: { top: number; line: Node | undefined; depth: number } | undefined;
  /** The position and the end at the last look. Undefined after the browser may have dropped the position. */
  #seen: { top: number; end: number } | undefined;
  #frame = 0;

  constructor(element: Element) {
    const isPage = element === document.documentElement || element === document.body;
    this.#element = element;
    this.#scroller = isPage ? document.scrollingElement! : element;
    const { signal } = this.#stopping;
    const settle = (): void => this.#settle();
    const soon = (): void => {
      cancelAnimationFrame(this.#frame);
      this.#frame = requestAnimationFrame(settle);
    };

    const sizes = new ResizeObserver(settle);
    const watchSize = (node: Node): void => {
      if (!(node instanceof Element)) return;
      if (get(node, 'parentNode') === element) sizes.observe(node, { box: 'border-box' });
      else sizes.unobserve(node);
    };
    const inside = new MutationObserver((records) => {
      for (const { target, addedNodes, removedNodes } of records)
        if (target === element) [...removedNodes, ...addedNodes].forEach(watchSize);
      settle();
    });
    // A class or a stylesheet anywhere can restyle the lines.
    const outside = new MutationObserver(soon);
    sizes.observe(element);
    get(element, 'childNodes').forEach(watchSize);
    inside.observe(element, CHANGES);
    outside.observe(document, CHANGES);
    signal.addEventListener('abort', () => {
      for (const observer of [sizes, inside, outside]) observer.disconnect();
      cancelAnimationFrame(this.#frame);
    });
    (isPage ? window : element).addEventListener('scroll', settle, { signal });
    addEventListener('resize', soon, { signal });
    document.fonts.addEventListener('loadingdone', soon, { signal });
    for (const type of SETTLING_EVENTS) document.addEventListener(type, soon, { signal, capture: true });
    settle();
  }

  /** Taking an element out of the page, even to put it back, scrolls it to its top. */
  returned(): void {
    if (this.#scroller.scrollTop === 0) this.#seen = undefined;
    this.#settle();
  }

  stop(): void {
    this.#stopping.abort();
  }

  /** Where the scroller's view begins, in the viewport. */
  get #edge(): number {
    return this.#scroller === document.scrollingElement ? 0 : this.#scroller.getBoundingClientRect().top;
  }

  #depthOf(line: Node | undefined): number | undefined {
    const box = line && this.#element.contains(line) ? boxOf(line) : undefined;
    return box && box.top - this.#edge + this.#scroller.scrollTop;
  }

  #markPlace(): void {
    const line = firstBelow(this.#element, this.#edge);
    this.#place = { top: this.#scroller.scrollTop, line, depth: this.#depthOf(line) ?? 0 };
  }

  #settle(): void {
    const scroller = this.#scroller;
    const { scrollTop, scrollHeight, clientHeight } = scroller;
    const seen = this.#seen;
    this.#seen = undefined;
    if (!clientHeight || !this.#element.getClientRects().length) return;
    const end = scrollHeight - clientHeight;
    const moved = seen ? scrollTop - Math.min(seen.top, end) : 0;
    if (seen && Math.abs(moved) >= 1) {
      // The user may have reached the end just before it moved on.
      const atEnd = (moved > 0 ? Math.min(end, seen.end) : end) - scrollTop <= SLACK;
      if (atEnd) this.#place = undefined;
      else if (this.#place && end !== seen.end) this.#place.top += moved;
      else if (this.#place || moved < 0) this.#markPlace();
    }

    const place = this.#place;
    const depth = this.#depthOf(place?.line);
    const top = place ? place.top + (depth ?? place.depth) - place.depth : end;
    // A needless scroll would cut a smooth one short.
    if (place ? Math.abs(top - scrollTop) >= 1 : end !== seen?.end) scroller.scrollTo({ top, behavior: 'instant' });
    if (place && depth === undefined) {
      // The line has gone. One that is only hidden, with all below it, is waited for.
      if (end - top > SLACK) this.#markPlace();
      else if (!this.#element.contains(place.line ?? null)) this.#place = undefined;
    }
    this.#seen = { top: scroller.scrollTop, end };
  }
}

export function startFollow(): void {
  const followers = new WeakMap<Element, Follower>();
  addStyles(`[${ATTRIBUTE}]{overflow-anchor:none}`);
  const scan = track(ATTRIBUTE, (element) => {
    const follower = followers.get(element);
    if (!get(element, 'isConnected') || attributeOf(element, ATTRIBUTE) === null) {
      follower?.stop();
      followers.delete(element);
    } else if (follower) follower.returned();
    else followers.set(element, new Follower(element));
  });
  scan();
}
