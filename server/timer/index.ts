import type { Logger } from 'pino';
import { DomcastError } from '../errors.ts';
import { LONGEST_TIMER_MS } from '../limits.ts';

export interface TimerOptions {
  /** Milliseconds between ticks. Default: 1000. */
  delay?: number;
  /** Milliseconds before the first tick. Default: `delay`. */
  initialDelay?: number;
  /** Default: true. */
  repeats?: boolean;
  /** Given to the listeners, so that one listener can tell several timers apart. */
  actionCommand?: string;
}

export interface TimerEvent {
  readonly timer: Timer;
  readonly actionCommand: string | undefined;
  /** How many ticks were left out just before this one, because a listener or the process was busy. */
  readonly skipped: number;
}

export type TimerListener = (event: TimerEvent) => unknown;

/** A session, a room, a visitor or a view. */
interface Owner {
  readonly signal: AbortSignal;
  readonly log: Logger;
}

function checkDelay(name: string, value: number, least: number): number {
  if (typeof value === 'number' && value >= least && value <= LONGEST_TIMER_MS) return value;
  throw new DomcastError(
    'ARGUMENT_INVALID',
    `A timer's ${name} must be a number of milliseconds from ${least} to ${LONGEST_TIMER_MS}, but it is ${String(value)}.`,
  );
}

/** Calls its listeners after a delay, once or at a steady rate, from `start()` until its session, room or view ends. */
export class Timer {
  actionCommand: string | undefined;
  readonly #owner: Owner;
  readonly #onAbort = (): unknown => this.stop();
  #delay = 0;
  #initialDelay: number | undefined;
  #repeats: boolean;
  #listeners: readonly TimerListener[] = [];
  #timeout: NodeJS.Timeout | undefined;
  /** When the next tick should come. Counting from here, and not from when it did come, keeps the timer from drifting. */
  #due = 0;
  #unfinished = 0;
  #skipped = 0;
  #hasFired = false;

  constructor(owner: Owner, options: TimerOptions = {}, listener?: TimerListener) {
    if (!(owner?.signal instanceof AbortSignal) || typeof options !== 'object') {
      throw new DomcastError(
        'ARGUMENT_INVALID',
        'A timer takes a session, a room or a view, options and a listener: new Timer(session, { delay: 1000 }, listener).',
      );
    }
    const { delay = 1000, initialDelay, repeats = true, actionCommand } = options;
    this.#owner = owner;
    this.#repeats = repeats;
    this.delay = delay;
    if (initialDelay !== undefined) this.initialDelay = initialDelay;
    this.actionCommand = actionCommand;
    if (listener !== undefined) this.addListener(listener);
  }

  /** A new delay counts from the next tick on. */
  get delay(): number {
    return this.#delay;
  }

  set delay(value: number) {
    this.#delay = checkDelay('delay', value, this.repeats ? 1 : 0);
  }

  /** A new one counts from the next start. */
  get initialDelay(): number {
    return this.#initialDelay ?? this.#delay;
  }

  set initialDelay(value: number) {
    this.#initialDelay = checkDelay('initialDelay', value, 0);
  }

  /** A running timer that is told not to repeat stops at its next tick. */
  get repeats(): boolean {
    return this.#repeats;
  }

  set repeats(value: boolean) {
    if (value) checkDelay('delay', this.#delay, 1);
    this.#repeats = value;
  }

  get running(): boolean {
    return this.#timeout !== undefined;
  }

  /** Whether it has ticked since it was last started. */
  get hasFired(): boolean {
    return this.#hasFired;
  }

  addListener(listener: TimerListener): this {
    if (typeof listener !== 'function')
      throw new DomcastError('ARGUMENT_INVALID', `A timer's listener must be a function, not ${typeof listener}.`);
    if (!this.#listeners.includes(listener)) this.#listeners = this.#listeners.concat(listener);
    return this;
  }

  removeListener(listener: TimerListener): this {
    this.#listeners = this.#listeners.filter((other) => other !== listener);
    return this;
  }

  /** Does nothing if the timer is running, or if its page has ended. */
  start(): this {
    const { signal } = this.#owner;
    if (this.running || signal.aborted) return this;
    signal.addEventListener('abort', this.#onAbort);
    this.#hasFired = false;
    this.#skipped = 0;
    this.#due = performance.now() + this.initialDelay;
    this.#wait(this.initialDelay);
    return this;
  }

  stop(): this {
    clearTimeout(this.#timeout);
    this.#timeout = undefined;
    this.#owner.signal.removeEventListener('abort', this.#onAbort);
    return this;
  }

  /** Starts again from the initial delay. */
  restart(): this {
    return this.stop().start();
  }

  #wait(ms: number): void {
    // Node keeps one list of timers for each distinct duration, and drops a fraction.
    this.#timeout = setTimeout(Timer.#wake, Math.ceil(ms), this);
  }

  static #wake(timer: Timer): void {
    timer.#tick();
  }

  #tick(): void {
    const timeout = this.#timeout;
    if (!this.repeats) this.stop();
    if (this.repeats && this.#unfinished > 0) this.#skipped++;
    else this.#fire();
    // A listener may have stopped or restarted the timer.
    if (this.#timeout !== timeout) return;
    const now = performance.now();
    const steps = Math.max(1, Math.ceil((now - this.#due) / this.#delay));
    this.#skipped += steps - 1;
    this.#due += steps * this.#delay;
    this.#wait(this.#due - now);
  }

  #fire(): void {
    const event: TimerEvent = { timer: this, actionCommand: this.actionCommand, skipped: this.#skipped };
    this.#skipped = 0;
    this.#hasFired = true;
    for (const listener of this.#listeners) {
      try {
        const result = listener(event);
        if (typeof result === 'object' && result !== null && 'then' in result) this.#await(result);
      } catch (error) {
        this.#report(error);
      }
    }
  }

  async #await(work: unknown): Promise<void> {
    this.#unfinished++;
    try {
      await work;
    } catch (error) {
      this.#report(error);
    }
    this.#unfinished--;
  }

  #report(error: unknown): void {
    const cutShort =
      error instanceof Error && (error.name === 'AbortError' || ('code' in error && error.code === 'SESSION_CLOSED'));
    // Work that the page's own end interrupted has not gone wrong.
    const { signal } = this.#owner;
    if (signal.aborted && (cutShort || error === signal.reason)) return;
    this.#owner.log.error({ err: error, actionCommand: this.actionCommand }, "A timer's listener failed.");
  }
}
