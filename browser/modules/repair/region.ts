// In an embedded region, only the children of the server's <body> are shown. The rest is kept out of the page.

import { inert } from '../../dom.ts';
import type { ServerNode } from '../../nodes.ts';
import { build, link, page, register, serverNodeOf } from '../shared/core.ts';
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

export function reconcileRegion(repair: Repair, top: ServerNode, region: ServerNode, wanted: Wanted[]): void {
  const { matcher } = repair;
  const html = wanted.find((item) => nameOf(item) === 'html');
  const body = html?.children.find((item) => nameOf(item) === 'body');
  if (!html || !body) throw new Error('domcast can embed only a page that has a <body>.');
  const root = top.first ?? link(register(backstage.appendChild(build(['html', 0, []])), 0), top, undefined);
  register(root.node, html.id, root);
  matcher.pair(html, root.node);
  matcher.pair(body, region.node);
  // The region is the body's only on the server, so it is kept out of the way while the body's siblings are placed.
  link(region, top, root);
  reconcile(
    repair,
    root,
    html.children.filter((item) => item !== body),
  );
  const before = html.children[html.children.indexOf(body) - 1];
  link(register(region.node, body.id, region), root, serverNodeOf(before?.node));
  reconcile(repair, region, body.children);

  const source = page.$source!;
  observer ??= new MutationObserver(() => linkAssets(source));
  observer.observe(backstage, { subtree: true, childList: true });
  linkAssets(source);
}
