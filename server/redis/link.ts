import type { Logger } from 'pino';
import type { Stop } from '../backplane/backplane.ts';
import { Listeners } from '../backplane/listeners.ts';
import { DomcastError } from '../errors.ts';
import { adviceFor, checkServer, hasMoved } from './fitness.ts';
import type { Address } from './options.ts';
import type { Primary } from './primary.ts';
import { type Argument, type Client, Wire } from './wire.ts';

const BEAT_MS = 1000;
/** Beats are counted rather than timed, so that a stall of this process is not taken for one of Redis. */
const SILENT_BEATS = 5;
const LONGEST_RETRY_MS = 2000;

/** The link's user. A rejection from `admit`, `restore` or `beat` ends the wire. */
export interface Tenant {
  /** Checks a new wire before anything else may use it. */
  admit(wire: Wire): Promise<void>;
  /** Makes up for the time without a wire. Nothing has been received on the new one yet. */
  restore(subscribed: Promise<unknown>): Promise<void>;
  beat(wire: Wire): Promise<void>;
  /** The wire has ended. */
  interrupt(): void;
}

/** Gives a function that starts `work`, unless that is still running. */
function oneAtATime(work: () => Promise<void>, fail: (error: unknown) => void): () => void {
  let isRunning = false;
  return () => {
    if (isRunning) return;
    isRunning = true;
    work().then(() => {
      isRunning = false;
    }, fail);
  };
}

/** Keeps a wire to Redis: notices its loss, logs the outage and lays another. Nothing is queued meanwhile. */
export class Link {
  outages = 0;
  readonly #client: Client;
  readonly #primary: Primary;
  readonly #log: Logger;
  readonly #listeners = new Listeners<Buffer>();
  #wire: Wire | undefined;
  /** Ends the wire that is in use or being laid. */
  #cut: (error: unknown) => void = () => {};
  #retry: NodeJS.Timeout | undefined;
  #failures = 0;
  #trouble: string | undefined;
  /** Until then, a failure may be one for `start` to throw, and is not logged. */
  #hasStarted = false;
  #closed = false;

  constructor(client: Client, primary: Primary, log: Logger) {
    this.#client = client;
    this.#primary = primary;
    this.#log = log;
  }

  get connected(): boolean {
    return this.#wire !== undefined;
  }

  /** Resolves after the first attempt, even if it failed, unless trying again cannot help. */
  async start(tenant: Tenant): Promise<void> {
    const failure = await this.#connect(tenant);
    this.#hasStarted = true;
    const advice = adviceFor(failure, this.#primary.kind);
    if (!advice && !(failure instanceof DomcastError && failure.code === 'BACKPLANE_FORMAT')) {
      if (failure) this.#lost(failure, tenant);
      return;
    }
    this.close();
    if (!advice) throw failure;
    throw new DomcastError(
      'BACKPLANE_UNUSABLE',
      `Redis at ${this.#primary.label} cannot be used (${this.#describe(failure)}). ${advice}`,
    );
  }

  call<Reply>(...args: Argument[]): Promise<Reply> {
    return this.#use((wire) => wire.call<Reply>(args));
  }

  /** Listens on this wire and on every later one. `subscribed` tells when Redis has heard of it. */
  listen(channel: string, listener: (message: Buffer) => void): Stop {
    const stop = this.#listeners.add(channel, listener);
    return () => {
      stop();
      this.subscribed(channel).catch(() => {});
    };
  }

  subscribed(channel: string): Promise<void> {
    return this.#use((wire) => wire.tune(channel, () => this.#listeners.has(channel)));
  }

  /** Resolves once the listeners have had every message that was published before this call. */
  drained(): Promise<void> {
    return this.#use((wire) => wire.pingSubscriber());
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#retry);
    this.#cut(undefined);
    this.#primary.close();
  }

  async #use<Result>(work: (wire: Wire) => Promise<Result>): Promise<Result> {
    const wire = this.#wire;
    if (!wire) throw this.#unavailable(this.#trouble ?? 'not connected');
    return work(wire).catch((error) => {
      if (hasMoved(error) && wire === this.#wire) this.#cut(error);
      throw this.#unavailable(this.#describe(error));
    });
  }

  /** Lays one wire to the present primary. Resolves once it is in service, or with the reason why it is not. */
  #connect(tenant: Tenant): Promise<unknown> {
    return this.#primary.find().then(
      (address) => this.#closed || this.#lay(address, tenant),
      (error) => {
        this.#lost(error, tenant);
        return error;
      },
    );
  }

  #lay(address: Address, tenant: Tenant): Promise<unknown> {
    return new Promise((settle) => {
      let ended = false;
      let silence = 0;
      const cut = (error: unknown) => {
        if (ended) return;
        ended = true;
        clearInterval(heart);
        this.#wire = undefined;
        wire.destroy();
        tenant.interrupt();
        this.#lost(error, tenant);
        settle(error);
      };
      const receive = (channel: string, message: Buffer) => ended || this.#listeners.emit(channel, message);
      const wire = new Wire(this.#client, address, receive, cut);
      const pulses = [() => tenant.beat(wire), () => wire.pingSubscriber(), () => this.#primary.confirm()].map((work) =>
        oneAtATime(work, cut),
      );
      const heart = setInterval(() => {
        silence = wire.wasHeard() ? 0 : silence + 1;
        if (silence >= SILENT_BEATS) cut(new Error(`no answer for ${(SILENT_BEATS * BEAT_MS) / 1000} s`));
        else if (this.#wire === wire) for (const pulse of pulses) pulse();
      }, BEAT_MS);
      this.#cut = cut;

      const enterService = async () => {
        await wire.connect();
        await checkServer(wire, this.#primary.kind);
        await tenant.admit(wire);
        if (ended) return;
        silence = 0;
        // Counted before the first call, whose answer may come from a store that has lost its data.
        if (this.#trouble) this.outages++;
        this.#wire = wire;
        await tenant.restore(Promise.all(this.#listeners.names().map((channel) => this.subscribed(channel))));
        if (ended) return;
        if (this.#trouble) this.#log.info(`Redis at ${this.#primary.label} is back`);
        this.#trouble = undefined;
        this.#failures = 0;
        settle(undefined);
      };
      enterService().catch(cut);
    });
  }

  #lost(error: unknown, tenant: Tenant): void {
    if (!this.#hasStarted || this.#closed) return;
    // An error from `call` has wrapped the reason already.
    const trouble = this.#describe(error instanceof DomcastError ? (error.cause ?? error) : error);
    if (trouble !== this.#trouble) this.#log.error(`Redis at ${this.#primary.label} is unavailable: ${trouble}`);
    this.#trouble = trouble;
    const delay = Math.min(50 * 2 ** this.#failures++, LONGEST_RETRY_MS) * (0.5 + Math.random() / 2);
    this.#retry = setTimeout(() => this.#connect(tenant), delay);
  }

  #unavailable(reason: string): DomcastError {
    return new DomcastError(
      'BACKPLANE_UNAVAILABLE',
      `Redis at ${this.#primary.label} is unavailable: ${reason}. Try again once it is back.`,
      { cause: reason },
    );
  }

  /** Only this text of the client's errors is passed on, since Redis can quote a command's arguments. */
  #describe(error: unknown): string {
    // With several addresses for one host, Node's error has a code and no message.
    const text = error instanceof Error ? error.message || ('code' in error && error.code) || error.name : error;
    return String(text)
      .replace(/,? with args beginning.*/s, '')
      .trim();
  }
}
