import type { Logger } from 'pino';
import { DomcastError } from '../errors.ts';
import type { Backplane, Connection, Stop } from './backplane.ts';
import { onAbort } from './listeners.ts';
import { upToDate } from './released.ts';

/** One app's connection through time: calls wait for it to open, and closing waits for the calls. */
export class Access {
  readonly log: Logger;
  readonly #opening: Promise<Connection>;
  readonly #calls = new Set<Promise<unknown>>();
  readonly #held = new Set<Stop>();
  #connection: Connection | undefined;
  #isAwaited = false;
  #closed = false;

  constructor(backplane: Backplane, log: Logger) {
    this.log = log;
    this.#opening = backplane.open(log).then(upToDate);
    this.#opening.then(
      (connection) => {
        this.#connection = connection;
      },
      // On a server of the application's own, nobody waits for the opening, and its failure would go unseen.
      (err) => this.#isAwaited || log.error({ err }, 'The backplane cannot be used.'),
    );
  }

  get outages(): number {
    return this.#connection?.outages ?? 0;
  }

  /** Rejects if the connection cannot be opened, which is then the caller's to report. */
  ready(): Promise<void> {
    this.#isAwaited = true;
    return this.use(async () => {});
  }

  /** Calls reach the connection in the order that they were made, and never within the caller's own stack. */
  use<Result>(call: (connection: Connection) => Promise<Result>): Promise<Result> {
    if (this.#closed) {
      return Promise.reject(
        new DomcastError('BACKPLANE_CLOSED', 'The app is closed, and so are its topics and state.'),
      );
    }
    const result = this.#opening.then(call);
    const forget = () => this.#calls.delete(result);
    this.#calls.add(result);
    result.then(forget, forget);
    return result;
  }

  /** Runs `stop` once: when the signal aborts, the app closes or the returned function is called. */
  hold(signal: AbortSignal | undefined, stop: Stop): Stop {
    let unwatch: Stop | undefined;
    const release = () => {
      if (!this.#held.delete(release)) return;
      unwatch?.();
      stop();
    };
    this.#held.add(release);
    unwatch = onAbort(signal, release);
    if (this.#closed) release();
    return release;
  }

  async close(): Promise<void> {
    // Members leave before the door shuts. Calls under way may still deliver, and may hold something new.
    await Promise.allSettled(this.#calls);
    for (const release of this.#held) release();
    this.#closed = true;
    await Promise.allSettled([this.#opening, ...this.#calls]);
    await this.#connection?.close();
  }
}
