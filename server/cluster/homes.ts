// Most pages can be mounted on any node. A room of the cluster has a home, and so has a session that is being watched.

import type { IncomingHttpHeaders } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { firstAnswer } from '../session/hooks.ts';
import type { SessionManager } from '../session/manager.ts';
import { roomKeyOf } from '../session/mount.ts';
import type { Arrival } from '../session/visit.ts';
import type { Lease } from './lease.ts';
import type { ClusterRooms } from './rooms.ts';

/** An arrival as it crosses to another node. */
export type Introduction = [href: string, user: string | undefined, headers: IncomingHttpHeaders];

export interface Home {
  node: string;
  introduction: Introduction;
}

/** Undefined for a page that has no home. Otherwise it resolves to the home, or to undefined if that is this node. */
export type FindHome = (arrival: Arrival) => Promise<Home | undefined> | undefined;

/** Waits before asking again for a page that is on the move. A node that stops is quick, and a lease is slow. */
export const pauseAfter = (attempt: number): Promise<void> => sleep(Math.min(attempt * 25, 250));

export const arrivalOf = ([href, user, headers]: Introduction): Arrival => ({ url: new URL(href), user, headers });

/** Cookies stay on the node that got them, which has already asked `identify`. Only a room's listeners need them. */
export async function homeAt(lease: Lease, node: string, { url, user }: Arrival): Promise<Home | undefined> {
  return (await lease.isRunning(node)) ? { node, introduction: [url.href, user, {}] } : undefined;
}

export function homeFinder(sessions: SessionManager, lease: Lease, rooms: ClusterRooms): FindHome {
  return (arrival) => {
    const { url, user, headers } = arrival;
    const named = arrival.fields ? undefined : firstAnswer(sessions.hooks, (each) => each.nodeFor?.(url));
    if (named !== undefined) return homeAt(lease, named, arrival);
    const match = sessions.context.routes.match(url.pathname);
    if (match?.route.scope !== 'cluster') return undefined;
    const introduction: Introduction = [url.href, user, { ...headers }];
    return rooms.ownerOf(roomKeyOf(match)).then((node) => (node ? { node, introduction } : undefined));
  };
}
