import { setMaxListeners } from 'node:events';
import { DomcastError } from '../errors.ts';

/** `on` has checked that its argument fits the event. */
export type Listener = (argument: never) => unknown;

export const endedError = (): DomcastError => new DomcastError('SESSION_CLOSED', 'The session has ended.');

/** A visit's, a room's or a view's listeners and its end. The signal is made on first use, since most pages never need one. */
export class Lifetime {
  ended = false;
  #reason: Error | undefined;
  #controller: AbortController | undefined;
  #listeners: [event: string, listener: Listener][] | undefined;

  get signal(): AbortSignal {
    if (!this.#controller) {
      this.#controller = new AbortController();
      setMaxListeners(0, this.#controller.signal);
      if (this.ended) this.#controller.abort(this.#reason ?? endedError());
    }
    return this.#controller.signal;
  }

  on(event: string, listener: Listener, known: readonly string[]): void {
    if (!known.includes(event) || typeof listener !== 'function') {
      throw new DomcastError(
        'ARGUMENT_INVALID',
        `on() takes one of ${known.join(', ')} and a function, but got "${event}".`,
      );
    }
    this.#listeners = [...(this.#listeners ?? []), [event, listener]];
  }

  listenersFor(event: string): Listener[] {
    return this.#listeners?.flatMap(([name, listener]) => (name === event ? listener : [])) ?? [];
  }

  abort(reason?: Error): void {
    this.#reason = reason;
    this.#listeners = undefined;
    this.#controller?.abort(reason ?? endedError());
  }
}
