// Ends one user's visits on every node.

import { ENDED, RELOAD } from '../../protocol/close-codes.ts';
import { DomcastError } from '../errors.ts';
import type { SessionManager } from '../session/manager.ts';
import { finishesWithin } from '../session/promises.ts';
import type { Visit } from '../session/visit.ts';

const CHANNEL = 'sign-out';
/** How long a listener that is at work may go on. It may be the one that signs out, with a cookie yet to delete. */
const GRACE_MS = 5000;

async function dismiss(visit: Visit): Promise<void> {
  visit.viewer.isIgnored = true;
  const work = visit.viewer.pendingWork;
  if (work) await finishesWithin(GRACE_MS, work);
  // A reload would overtake a redirect.
  await visit.end(visit.isLeaving ? ENDED : RELOAD, 'discard');
}

/** Returns the app's `signOut`. */
export function startSignOut(sessions: SessionManager): (user: string) => Promise<void> {
  const { context, registry, signal } = sessions;
  const { hub, node } = context;

  function signOutHere(user: string): void {
    sessions.turnAway(user);
    for (const visit of [...registry.pending.values(), ...registry.known.values()]) {
      if (visit.user === user) dismiss(visit);
    }
  }

  if (hub.shared) {
    hub.listen(CHANNEL, (note) => Array.isArray(note) && note[1] !== node && signOutHere(note[0]), signal);
  }

  return async (user) => {
    if (typeof user !== 'string') {
      throw new DomcastError('ARGUMENT_INVALID', `signOut() takes a name that identify gave, but got ${typeof user}.`);
    }
    // A listener that calls this counts as at work only once it has returned its promise.
    await Promise.resolve();
    signOutHere(user);
    if (hub.shared) await hub.send(CHANNEL, [user, node]);
  };
}
