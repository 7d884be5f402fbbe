// The whole script again, for one embedded region. It has no served page, so it starts with a mount over its socket.

import { LEFT } from '../protocol/close-codes.ts';
import { carriedName } from '../protocol/start.ts';
import { lendCore } from './core.ts';
import { extensions } from './extensions.ts';
import { connect, hangUp, setStatus } from './link.ts';
import { runModule } from './loader.ts';
import { page } from './page.ts';

/** No node has made this token, so the server mounts the page at once. */
const NO_TOKEN = '.'.repeat(16);
const DEFAULT_HEARTBEAT_MS = 25_000;

/** A region that a new version closed goes on as the one that it was. */
function takeCarried(href: string): void {
  try {
    const carried = sessionStorage.getItem(carriedName(href));
    sessionStorage.removeItem(carriedName(href));
    if (carried) [page.$key, page.$token] = JSON.parse(carried);
  } catch {
    // A page that may not use storage has kept nothing.
  }
}

/** Returns the way to tell this region of a widget. */
export default function start(region: Element, href: string): (definition: unknown[]) => void {
  page.$source = new URL(import.meta.url);
  lendCore();
  page.$token = NO_TOKEN;
  takeCarried(href);
  page.$heartbeatMs = DEFAULT_HEARTBEAT_MS;
  page.$region = region;
  page.$broken = true;
  // The page around the region is not ours to reload, and what happens in it is not ours to hear.
  page.$location = { href, reload() {} };
  extensions.$ignores = ({ target }) => target instanceof Node && target !== document && !region.contains(target);

  new MutationObserver((_, observer) => {
    if (region.isConnected) return;
    observer.disconnect();
    hangUp(LEFT);
    setStatus('closed');
  }).observe(document, { subtree: true, childList: true });
  setStatus('connecting');
  connect();
  return (definition) => runModule('widgets', definition);
}
