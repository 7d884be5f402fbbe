import type { Link, Scriptless } from '../mirror/index.ts';
import type { Match } from '../pages/routes.ts';
import type { Awaitable } from '../pages/types.ts';
import type { Endpoint } from './connection.ts';
import type { RoomHooks, SharedRoom } from './room.ts';
import type { Arrival, Visit } from './visit.ts';

/** Where features and the cluster take part in an app's life cycle. For an answer, the first that has one counts. */
export interface SessionHooks {
  /** The page for a URL that is not the routes' to answer, or null if that page is gone. */
  pageFor?(url: URL): Match | null | undefined;
  /** Takes a socket whose session is elsewhere. */
  accept?(link: Link, arrival: Arrival): Endpoint | undefined;
  /** A browser's session is about to be mounted again, from its saved state. */
  beforeRemount?(token: string, key: string, user: string | undefined): Promise<void>;
  /** A visit's mount has finished, and its response can still be changed. Each hook runs, in turn. */
  afterMount?(visit: Visit, arrival: Arrival): Awaitable<void>;
  /** What a page's markup needs in order to work with the script off. */
  scriptless?(visit: Visit): Scriptless | undefined;
  roomOpened?(room: SharedRoom): RoomHooks;
}

export function firstAnswer<Hooks, Answer>(all: Hooks[], ask: (hooks: Hooks) => Answer): Answer | undefined {
  for (const hooks of all) {
    const answer = ask(hooks);
    if (answer !== undefined) return answer;
  }
  return undefined;
}
