import { announce } from './dom.ts';
import { note } from './outbox.ts';

/** A script that fails at every turn must not crowd the user's events out of the queue. */
let notesLeft = 20;

/** Tells the console, the page's scripts and the server's log of an error that the page will outlive. */
export function reportFault(error: unknown, target: EventTarget = document): void {
  console.error(error);
  announce(target, 'error', 'script-failed');
  if (notesLeft-- > 0) note('fault', [`${error}`.slice(0, 500)]);
}
