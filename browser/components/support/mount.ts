const started = new Set<string>();

/** Starts a behaviour on each element of a class, now and later. Its signal is aborted when the element has left. */
export function mountEach(className: string, start: (element: HTMLElement, signal: AbortSignal) => void): void {
  // A snapshot runs each module's default export again.
  if (started.has(className)) return;
  started.add(className);
  const elements = document.getElementsByClassName(className);
  const mounted = new Map<Element, AbortController>();
  const update = (): void => {
    for (const [element, controller] of mounted) {
      if (element.isConnected && element.classList.contains(className)) continue;
      mounted.delete(element);
      controller.abort();
    }
    for (const element of elements) {
      if (mounted.has(element) || !(element instanceof HTMLElement)) continue;
      const controller = new AbortController();
      mounted.set(element, controller);
      start(element, controller.signal);
    }
  };
  new MutationObserver(update).observe(document, { childList: true, subtree: true });
  update();
}

/** Calls back after the server has changed something in an element, before that is painted. */
export function watch(element: Element, signal: AbortSignal, callback: () => void): void {
  const observer = new MutationObserver(callback);
  observer.observe(element, { attributes: true, childList: true, subtree: true });
  signal.addEventListener('abort', () => observer.disconnect());
}

/** Whether the server has yet to finish with an event from inside an element. */
export const isPending = (element: Element): boolean =>
  element.hasAttribute('data-domcast-pending') || element.querySelector('[data-domcast-pending]') !== null;
