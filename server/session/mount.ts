// Runs the application's mount for a page request, or for a browser whose session is gone.

import { createHash } from 'node:crypto';
import { TRY_LATER } from '../../protocol/close-codes.ts';
import { DomcastError } from '../errors.ts';
import type { PendingResponse } from '../pages/response.ts';
import type { Match, Route } from '../pages/routes.ts';
import { type AppContext, track } from './context.ts';
import { beforeFirstPage } from './deadlock.ts';
import { firstAnswer, type SessionHooks } from './hooks.ts';
import { finishesWithin } from './promises.ts';
import type { Registry } from './registry.ts';
import { RoomVisit, SharedRoom } from './room.ts';
import { SessionVisit } from './session.ts';
import type { Arrival, Visit } from './visit.ts';

/** How a mount came out. */
export type Mounted =
  | { outcome: 'live' | 'refused' | 'redirected'; visit: Visit; response: PendingResponse }
  | { outcome: 'busy' | 'failed'; error?: unknown };

type MountHost = { context: AppContext; registry: Registry; hooks: SessionHooks[] };

/** A browser that comes back to a session which is gone. */
interface Returning {
  key: string;
  cookie: string;
}

const digest = (...parts: unknown[]): string => createHash('sha256').update(JSON.stringify(parts)).digest('base64url');

/** A store that leaks must not give away the keys, and one user or page must not be handed another's state. */
export const stateKeyOf = ({ routes }: AppContext, route: Route, user: string | undefined, key: string): string =>
  digest('session', key, user ?? null, routes.familyOf(route));

export async function inTime({ limits }: AppContext, route: Route, work: Promise<void>): Promise<void> {
  if (await finishesWithin(limits.mountMs, work)) return;
  throw new DomcastError(
    'MOUNT_TIMEOUT',
    `The mount of "${route.path}" took more than limits.mountMs (${limits.mountMs} ms). A mount cannot wait for its browser, which has no page until the mount has finished.`,
  );
}

export const roomKeyOf = ({ route, params }: Match): string => digest('room', route.path, Object.values(params));

function openRoom({ context, registry, hooks }: MountHost, match: Match, url: URL): SharedRoom {
  const { route } = match;
  const key = roomKeyOf(match);
  const open = registry.rooms.get(key);
  if (open) return open;
  const room = new SharedRoom(context, match, url, key, registry);
  room.hooks = firstAnswer(hooks, (each) => each.roomOpened?.(room));
  registry.rooms.set(key, room);
  const mount = async (): Promise<void> => {
    await room.hooks?.opening?.();
    await room.loadState(key);
    if (!room.lifetime.ended) await route.mount?.(room);
    // What the mount wrote is no visitor's change, so it must not wait to be saved as one.
    await room.saveForOthers();
  };
  room.mounted = inTime(context, route, mount());
  room.mounted.catch(() => room.end(TRY_LATER, 'abandon'));
  return room;
}

async function admit(room: SharedRoom, visit: RoomVisit): Promise<void> {
  await room.mounted;
  for (const listener of room.lifetime.listenersFor('request')) {
    await beforeFirstPage(() => Reflect.apply(listener, undefined, [visit]));
  }
  // By then the visit has its page.
  setImmediate(() => room.hooks?.entered?.());
}

async function start(session: SessionVisit, returning: Returning | undefined): Promise<void> {
  const { context, route } = session.live;
  if (returning) await session.live.loadState(stateKeyOf(context, route, session.user, returning.key));
  if (!session.lifetime.ended) await beforeFirstPage(() => route.mount?.(session));
}

async function run(host: MountHost, match: Match, arrival: Arrival, returning?: Returning): Promise<Mounted> {
  const { context, registry } = host;
  const { route } = match;
  let visit: Visit | undefined;
  try {
    const open = route.shared && context.hub.shared ? registry.rooms.get(roomKeyOf(match)) : undefined;
    if (open) await open.hooks?.entering?.();
    const room = route.shared ? openRoom(host, match, arrival.url) : undefined;
    const made = room ? new RoomVisit(room, arrival) : new SessionVisit(context, match, arrival);
    visit = made;
    if (room) registry.occupied(room);
    if (returning) {
      visit.key = returning.key;
      visit.learnCookies(returning.cookie);
    }
    const mountWhole = async (): Promise<void> => {
      await (made instanceof RoomVisit ? admit(room!, made) : start(made, returning));
      for (const each of host.hooks) if (each.afterMount && !made.lifetime.ended) await each.afterMount(made, arrival);
    };
    await inTime(context, route, mountWhole());
    const response = visit.takeResponse();
    if (response.location) return { outcome: 'redirected', visit, response };
    if (response.isRefusal || visit.lifetime.ended) return { outcome: 'refused', visit, response };
    if (!context.closing) return { outcome: 'live', visit, response };
    await visit.end(TRY_LATER, 'abandon');
    return { outcome: 'busy' };
  } catch (error) {
    context.counters.errors++;
    (visit?.log ?? context.log).error({ err: error, ...(visit ? {} : { route: route.path }) }, 'A mount failed.');
    await visit?.end(TRY_LATER, 'abandon');
    return { outcome: error instanceof DomcastError && error.code === 'MOUNT_TIMEOUT' ? 'busy' : 'failed', error };
  }
}

/** Never rejects. The caller ends the visit, unless it registers it. */
export async function mount(host: MountHost, match: Match, arrival: Arrival, returning?: Returning): Promise<Mounted> {
  const { context, registry } = host;
  if (context.closing || !registry.admits()) return { outcome: 'busy' };
  registry.mounting++;
  const work = run(host, match, arrival, returning);
  track(context, work);
  const mounted = await work;
  registry.mounting--;
  if (mounted.outcome === 'live' && mounted.visit.lifetime.ended) return { ...mounted, outcome: 'refused' };
  return mounted;
}
