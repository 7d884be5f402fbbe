// In an embedded region, only the children of the server's <body> are shown. The rest is kept out of the page.

import { inert } from '../dom.ts';
import { type Repair, reconcile } from './reconcile.ts';
import type { Wanted } from './wanted.ts';

const nameOf = ({ spec }: Wanted): unknown => (typeof spec === 'string' ? undefined : spec[0]);

/** Holds the server's <html> and <head>, where nothing in them loads or runs. */
const backstage = inert.createDocumentFragment();

/** The components' stylesheet is the one thing from the head that the region cannot do without. */
function linkAssets(source: URL): void {
  for (const link of backstage.querySelectorAll('link[href*="/_domcast/assets/"]')) {
    const { href } = new URL(link.getAttribute('href')!, source);
    if ([...document.querySelectorAll('link')].some((present) => present.href === href)) continue;
    document.head.prepend(Object.assign(document.createElement('link'), { rel: 'stylesheet', href }));
  }
}

let observer: MutationObserver | undefined;

export function reconcileRegion(repair: Repair, region: Element, wanted: Wanted[]): void {
  const root = wanted.find((item) => nameOf(item) === 'html');
  const body = root?.children.find((item) => nameOf(item) === 'body');
  if (!root || !body) throw new Error('domcast can embed only a page that has a <body>.');
  reconcile(repair, backstage, [{ ...root, children: root.children.filter((item) => item !== body) }]);
  repair.core.register(region, body.id);
  reconcile(repair, region, body.children);

  const source = repair.core.page.source!;
  observer ??= new MutationObserver(() => linkAssets(source));
  observer.observe(backstage, { subtree: true, childList: true });
  linkAssets(source);
}
