// The script that every page loads. It runs before the body is parsed, so that no early click or keystroke is missed.

import { runModule } from './core.ts';
import { listen } from './dom.ts';
import { watch } from './events.ts';
import { connect, receive, setStatus } from './link.ts';
import { adopt } from './nodes.ts';
import { boot, page } from './page.ts';

const [, watched, hash, ids, frame] = boot;
let started = false;

function start(): void {
  if (started || document.readyState === 'loading') return;
  started = true;
  if (adopt(hash, ids)) receive(frame);
  else page.broken = true;
  connect();
}

Object.assign(window, { domcast: { widget: (...args: unknown[]) => runModule('widgets', ['define', ...args]) } });
for (const [type, fields] of watched) watch(type, fields);
setStatus('connecting');
listen('readystatechange', start);
start();
