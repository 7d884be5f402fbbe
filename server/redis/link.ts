import type { Logger } from 'pino';
import type { Stop } from '../backplane/backplane.ts';
import { Listeners } from '../backplane/listeners.ts';
import { DomcastError } from '../errors.ts';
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
  beat(): Promise<void>;
  /** The wire has ended. */
  interrupt(): void;
}

/** Keeps a wire to Redis: notices its loss, logs the outage and lays another. Nothing is queued meanwhile. */
export class Link {
  outages = 0;
  readonly #client: Client;
  readonly #url: URL;
  readonly #log: Logger;
  readonly #listeners = new Listeners<Buffer>();
  #wire: Wire | undefined;
  /** Ends the wire that is in use or being laid. */
  #cut: (error: unknown) => void = () => {};
  #retry: NodeJS.Timeout | undefined;
  #failures = 0;
  #trouble: string | undefined;
  #closed = false;

  constructor(client: Client, url: URL, log: Logger) {
    this.#client = client;
    this.#url = url;
    this.#log = log;
  }

  get connected(): boolean {
    return this.#wire !== undefined;
  }

  /** Resolves after the first attempt, even if it failed, unless trying again cannot help. */
  async start(tenant: Tenant): Promise<void> {
    const failure = await this.#connect(tenant);
    const refused = failure instanceof Error && /^(WRONGPASS|NOAUTH|NOPERM|ERR (AUTH|DB index))/.test(failure.message);
    if (refused || (failure instanceof DomcastError && failure.code === 'BACKPLANE_FORMAT')) {
      this.close();
      if (!refused) throw failure;
      throw new DomcastError(
        'BACKPLANE_UNUSABLE',
        `Redis at ${this.#url.host} refused this app (${this.#describe(failure)}). Check the URL's user, password ` +
          'and database.',
      );
    }
  }

  async call<Reply>(...args: Argument[]): Promise<Reply> {
    if (!this.#wire) throw this.#unavailable(this.#trouble ?? 'not connected');
    return this.#wire.call<Reply>(args).catch((error) => {
      throw this.#unavailable(this.#describe(error));
    });
  }

  /** Listens on this wire and on every later one. `subscribed` tells when Redis has heard of it. */
  listen(channel: string, listener: (message: Buffer) => void): Stop {
    const stop = this.#listeners.add(channel, listener);
    return () => {
      stop();
      this.subscribed(channel).catch(() => {});
    };
  }

  async subscribed(channel: string): Promise<void> {
    if (!this.#wire) throw this.#unavailable(this.#trouble ?? 'not connected');
    await this.#wire
      .tune(channel, () => this.#listeners.has(channel))
      .catch((error) => {
        throw this.#unavailable(this.#describe(error));
      });
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#retry);
    this.#cut(undefined);
  }

  /** Lays one wire. Resolves once it is in service, or with the reason why it is not. */
  #connect(tenant: Tenant): Promise<unknown> {
    return new Promise((settle) => {
      let ended = false;
      let silence = 1;
      const cut = (error: unknown) => {
        if (ended) return;
        ended = true;
        clearInterval(heart);
        this.#wire = undefined;
        wire.destroy();
        tenant.interrupt();
        if (!this.#closed) this.#lost(error, tenant);
        settle(error);
      };
      const receive = (channel: string, message: Buffer) => ended || this.#listeners.emit(channel, message);
      const wire = new Wire(this.#client, this.#url, receive, cut);
      const answered = () => {
        silence = 0;
      };
      const heart = setInterval(() => {
        if (silence++ === 0) Promise.all([tenant.beat(), wire.pingSubscriber()]).then(answered, cut);
        else if (silence > SILENT_BEATS) cut(new Error(`no answer for ${(SILENT_BEATS * BEAT_MS) / 1000} s`));
      }, BEAT_MS);
      this.#cut = cut;

      const enterService = async () => {
        await wire.connect();
        await tenant.admit(wire);
        if (ended) return;
        answered();
        this.#wire = wire;
        await tenant.restore(Promise.all(this.#listeners.names().map((channel) => this.subscribed(channel))));
        if (ended) return;
        if (this.#trouble) {
          this.outages++;
          this.#log.info(`Redis at ${this.#url.host} is back`);
        }
        this.#trouble = undefined;
        this.#failures = 0;
        settle(undefined);
      };
      enterService().catch(cut);
    });
  }

  #lost(error: unknown, tenant: Tenant): void {
    // An error from `call` has wrapped the reason already.
    const trouble = this.#describe(error instanceof DomcastError ? (error.cause ?? error) : error);
    if (trouble !== this.#trouble) this.#log.error(`Redis at ${this.#url.host} is unavailable: ${trouble}`);
    this.#trouble = trouble;
    const delay = Math.min(50 * 2 ** this.#failures++, LONGEST_RETRY_MS) * (0.5 + Math.random() / 2);
    this.#retry = setTimeout(() => this.#connect(tenant), delay);
  }

  #unavailable(reason: string): DomcastError {
    return new DomcastError(
      'BACKPLANE_UNAVAILABLE',
      `Redis at ${this.#url.host} is unavailable: ${reason}. Try again once it is back.`,
      { cause: reason },
    );
  }

  /** Only this text of the client's errors is passed on, since Redis can quote a command's arguments. */
  #describe(error: unknown): string {
    // With several addresses for one host, Node's error has a code and no message.
    const text = error instanceof Error ? error.message || ('code' in error && error.code) || error.name : error;
    return String(text).replace(/,? with args beginning.*/s, '');
  }
}
