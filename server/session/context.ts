import type { Logger } from 'pino';
import type { Hub } from '../backplane/index.ts';
import type { Limits } from '../limits.ts';
import type { Counters, Mirror } from '../mirror/index.ts';
import type { Routes } from '../pages/routes.ts';
import type { Templates } from '../templates/index.ts';

/** What dev mode wants to hear of. */
export interface DevHooks {
  failed(mirror: Mirror, error: unknown): void;
  served(mirror: Mirror): void;
}

/** What all the pages of one app share. */
export interface AppContext {
  /** Tells this app from others on the same backplane. */
  readonly node: string;
  readonly limits: Limits;
  readonly compresses: boolean;
  readonly log: Logger;
  readonly dev: DevHooks | undefined;
  readonly hub: Hub;
  readonly routes: Routes;
  readonly templates: Templates;
  readonly counters: Counters;
  /** Listeners, mounts and saves that are still running. Closing the app waits for them. None of them rejects. */
  readonly work: Set<Promise<unknown>>;
  closing: boolean;
}

export function track({ work }: AppContext, promise: Promise<unknown>): void {
  work.add(promise);
  promise.then(() => work.delete(promise));
}
