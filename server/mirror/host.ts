import type { Logger } from 'pino';
import type { Limits } from '../limits.ts';

/** Totals since the app was made. */
export interface Counters {
  /** Frames sent to browsers, and their bytes. */
  frames: number;
  bytes: number;
  /** Events that reached the document. */
  events: number;
  /** Reconnects that found their session, and those that had to mount again. */
  resumes: number;
  remounts: number;
  /** Snapshots sent. */
  repairs: number;
  /** Listeners and mounts that threw or rejected. */
  errors: number;
  /** The time for which listeners have held the event loop. */
  listenerMs: number;
}

export const newCounters = (): Counters => ({
  frames: 0,
  bytes: 0,
  events: 0,
  resumes: 0,
  remounts: 0,
  repairs: 0,
  errors: 0,
  listenerMs: 0,
});

/** The page that a mirror serves. */
export interface MirrorHost {
  readonly log: Logger;
  readonly limits: Limits;
  readonly counters: Counters;
  /** Large frames are deflated. */
  readonly compresses: boolean;
  /** Each viewer keeps its own values for the controls. */
  readonly shared: boolean;
  /** Another node may have taken the page, so nothing is sent or handled. Its links are closed before that ends. */
  readonly isInDoubt?: boolean;
  /** Application code threw or rejected. */
  fail(error: unknown, event?: Event): void;
  /** A listener has gone on working after its event. */
  track(work: Promise<unknown>): void;
}
