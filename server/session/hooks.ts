import type { Hello } from '../../protocol/messages.ts';
import type { Scriptless } from '../mirror/index.ts';
import type { Match } from '../pages/routes.ts';
import type { Awaitable } from '../pages/types.ts';
import type { Connection } from './connection.ts';
import type { RoomHooks, SharedRoom } from './room.ts';
import type { Arrival, Visit } from './visit.ts';

/** Where features and the cluster take part in an app's life cycle. For an answer, the first that has one counts. */
export interface SessionHooks {
  /** The page for a URL that is not the routes' to answer, or null if that page is gone. */
  pageFor?(url: URL): Match | null | undefined;
  /** The only node that has the page for such a URL. */
  nodeFor?(url: URL): string | undefined;
  /** Takes a socket whose page is on another node. Resolves to false if the page is to be mounted again here. */
  join?(connection: Connection, arrival: Arrival, hello: Hello): Promise<boolean>;
  /** A visit's mount has finished, and its response can still be changed. Each hook runs, in turn. */
  afterMount?(visit: Visit, arrival: Arrival): Awaitable<void>;
  /** What a page's markup needs in order to work with the script off. */
  scriptless?(visit: Visit): Scriptless | undefined;
  roomOpened?(room: SharedRoom): RoomHooks;
  /** The app is closing, and every page has been saved. */
  allEnded?(): Promise<void>;
}

export function firstAnswer<Hooks, Answer>(all: Hooks[], ask: (hooks: Hooks) => Answer): Answer | undefined {
  for (const hooks of all) {
    const answer = ask(hooks);
    if (answer !== undefined) return answer;
  }
  return undefined;
}
