// Brings to life each element that names a route, in a page that domcast did not serve.

import { page, turns } from './shared/core.ts';

const ATTRIBUTE = 'data-domcast-embed';

/** The page's widgets, which every region is told of. */
const definitions: unknown[][] = [];
const regions: ((definition: unknown[]) => void)[] = [];

export default function run(...definition: unknown[]): void {
  if (definition.length === 0) {
    start();
    return;
  }
  definitions.push(definition);
  for (const define of regions) define(definition);
}

function start(): void {
  const source = page.$source!;
  const started = new WeakSet<Element>();
  // This copy of the script has no page of its own to wait for.
  page.$paused = false;
  page.$adopted = true;
  turns.length = 0;
  let count = 0;

  async function embed(element: Element): Promise<void> {
    started.add(element);
    // Under an address of its own, each region gets its own copy of the script's state.
    const own = new URL(`region.js${source.search}`, source);
    own.searchParams.set('region', `${count++}`);
    const href = new URL(element.getAttribute(ATTRIBUTE)!.replace(/^\//, ''), new URL('..', source)).href;
    const define = (await import(own.href)).default(element, href);
    regions.push(define);
    for (const definition of definitions) define(definition);
  }

  const look = (): void => {
    for (const element of document.querySelectorAll(`[${ATTRIBUTE}]`)) if (!started.has(element)) embed(element);
  };
  new MutationObserver(look).observe(document, { subtree: true, childList: true });
  look();
}
