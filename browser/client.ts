// The script that every page loads. It runs before the body is parsed, so that no early click or keystroke is missed.

import { BOOT_ATTRIBUTE, type Boot, type CarryingState } from '../protocol/start.ts';
import { adopt, noteChildren } from './adopt.ts';
import { lendCore } from './core.ts';
import { get, listen } from './dom.ts';
import { watch } from './events.ts';
import { connect, receive, setStatus } from './link.ts';
import { runModule } from './loader.ts';
import { page } from './page.ts';
import type {} from './widget-types.ts';

/** A tab that has just reloaded for a new version goes on as the tab that it was, and so is mounted again. */
function takeCarried(): void {
  const { domcastTab, ...state }: CarryingState = history.state ?? {};
  if (!domcastTab) return;
  [page.$key, page.$token] = domcastTab;
  history.replaceState(state, '');
}

function live([settings, watched, hash, ids, frame]: Boot): void {
  let started: boolean | undefined;
  const start = (): void => {
    if (started || document.readyState === 'loading') return;
    started = true;
    if (adopt(hash, ids)) receive(frame);
    else page.$broken = true;
    connect();
    runModule('notice');
  };
  [page.$token, page.$heartbeatMs, page.$messageBytes, page.$eventsPerSecond] = settings;
  takeCarried();
  noteChildren(document);
  for (const [type, fields] of watched) watch(type, fields);
  setStatus('connecting');
  listen('readystatechange', start);
  start();
}

const script: Element & { src?: string } = get(document, 'currentScript')!;
const boot: Boot | null = JSON.parse(script.getAttribute(BOOT_ATTRIBUTE)!);

page.$source = new URL(script.src!);
lendCore();
window.domcast = { widget: (...args) => runModule(boot ? 'widgets' : 'embed', ['define', ...args]) };
if (boot) live(boot);
else runModule('embed');
