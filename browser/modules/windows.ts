// The windows that the server has opened.

import type { Commands } from '../../protocol/modules.ts';
import { announce } from '../dom.ts';
import { note } from './shared/core.ts';
import { originOf } from './shared/origin.ts';

/** No event tells an opener that a window has closed or loaded another page. */
const POLL_MS = 200;

interface Opened {
  child: Window;
  title?: string;
  /** The document that has been given the title. */
  titled?: Document | undefined;
}

const windows = new Map<string, Opened>();

function applyTitle(opened: Opened): void {
  try {
    const { document: shown } = opened.child;
    if (opened.title === undefined || opened.titled === shown || shown.readyState === 'loading') return;
    // A live page that is changed before it has been adopted would be repaired.
    if (shown.documentElement.getAttribute('data-domcast') === 'connecting') return;
    // The text node stays, since that page's own session knows it.
    const text = shown.querySelector('head > title')?.firstChild;
    if (text) text.nodeValue = opened.title;
    else shown.title = opened.title;
    opened.titled = shown;
  } catch {
    // The user has taken the window to another origin.
  }
}

function openChild(id: string, path: string, features: string): void {
  const child = open(originOf() + path, '_blank', features);
  note('window', [id, child ? 'open' : 'blocked']);
  if (!child) {
    announce(document, 'error', 'popup-blocked');
    return;
  }
  const opened: Opened = { child };
  windows.set(id, opened);
  const timer = setInterval(() => {
    if (!child.closed) return applyTitle(opened);
    clearInterval(timer);
    windows.delete(id);
    note('window', [id, 'closed']);
  }, POLL_MS);
}

export default function run(...command: Commands['windows']): void {
  const opened = windows.get(command[1]);
  if (command[0] === 'open') openChild(command[1], command[2], command[3]);
  else if (!opened) return;
  else if (command[0] === 'retitle') applyTitle(Object.assign(opened, { title: command[2], titled: undefined }));
  else if (command[0] === 'close') opened.child.close();
  else if (command[0] === 'raise') opened.child.focus();
  else {
    opened.child.blur();
    focus();
  }
}
