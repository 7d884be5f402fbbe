import { setImmediate as nextTurn } from 'node:timers/promises';
import { ENDED, RELOAD, RESTARTING, SILENT, TRY_LATER } from '../../protocol/close-codes.ts';
import type { Hello } from '../../protocol/messages.ts';
import type { Settings } from '../../protocol/start.ts';
import { serialize } from '../dom/index.ts';
import { catchUp, commandOperation, type Link, pack, type SnapshotOptions } from '../mirror/index.ts';
import { hrefFrom } from '../pages/href.ts';
import type { Match } from '../pages/routes.ts';
import { Connection, type ConnectionOwner, type Endpoint } from './connection.ts';
import type { AppContext } from './context.ts';
import { firstAnswer, type SessionHooks } from './hooks.ts';
import { mount, stateKeyOf } from './mount.ts';
import { finishesWithin } from './promises.ts';
import { Registry } from './registry.ts';
import type { Arrival, Visit } from './visit.ts';

/** Thousands of heartbeats may be due at once, and clicks are answered between them. */
const BEATS_IN_A_TURN = 256;

/** Where the transport hands in page requests and sockets. */
export class SessionManager implements ConnectionOwner {
  readonly context: AppContext;
  readonly registry: Registry;
  readonly hooks: SessionHooks[] = [];
  readonly #connections = new Set<Connection>();
  /** Sockets that have not said hello, oldest first. */
  readonly #strangers = new Set<Connection>();
  /** The second mounts under way, by key. */
  readonly #returning = new Map<string, Promise<unknown>>();
  readonly #stopping = new AbortController();
  readonly #timer: NodeJS.Timeout;

  constructor(context: AppContext) {
    const { heartbeatMs, pendingMs, resumeMs } = context.limits;
    this.context = context;
    this.registry = new Registry(context);
    // One timer serves every session's heartbeat and expiry.
    const tick = async (): Promise<void> => {
      const now = performance.now();
      this.registry.expire(now);
      let count = 0;
      for (const connection of this.#connections) {
        connection.beat(now);
        if (++count % BEATS_IN_A_TURN === 0) await nextTurn();
      }
    };
    this.#timer = setInterval(tick, Math.min(heartbeatMs, pendingMs, resumeMs, 5000) / 5).unref();
  }

  /** Aborted once every session has ended. */
  get signal(): AbortSignal {
    return this.#stopping.signal;
  }

  pageFor(url: URL): Match | undefined {
    const match = firstAnswer(this.hooks, (each) => each.pageFor?.(url));
    return match === undefined ? this.context.routes.match(url.pathname) : (match ?? undefined);
  }

  /** The markup of a mounted page, which from now on waits for its browser. `src` is the script's address. */
  serve(visit: Visit, src: string, hasPolicy = false): string {
    const { mirror } = visit.live;
    this.context.dev?.served(mirror);
    const scriptless = firstAnswer(this.hooks, (each) => each.scriptless?.(visit));
    const markup = mirror.firstPage(visit.viewer, { src, settings: this.#settings(visit), hasPolicy, scriptless });
    this.registry.addPending(visit, markup);
    return markup;
  }

  /** The markup of a page that will not go live. */
  serveStill(visit: Visit): string {
    const { mirror } = visit.live;
    const scriptless = firstAnswer(this.hooks, (each) => each.scriptless?.(visit));
    if (!scriptless) return serialize(mirror.document);
    return mirror.firstPage(visit.viewer, { settings: this.#settings(visit), hasPolicy: false, scriptless });
  }

  #settings({ token }: Visit): Settings {
    const { heartbeatMs, messageBytes, eventsPerSecond } = this.context.limits;
    return [token, heartbeatMs, messageBytes, eventsPerSecond];
  }

  /** `arrival.url` gives only the origin. The hello has the rest. */
  accept(link: Link, arrival: Arrival): Endpoint {
    const connection = new Connection(this, link, arrival);
    this.#connections.add(connection);
    this.#strangers.add(connection);
    if (this.#strangers.size > this.context.limits.pendingSessions)
      this.#strangers.values().next().value?.close(SILENT);
    return connection;
  }

  async greet(connection: Connection, arrival: Arrival, hello: Hello): Promise<void> {
    const [, key, token, , , , needsRepair] = hello;
    this.#strangers.delete(connection);
    while (this.#returning.has(key)) await this.#returning.get(key);
    if (this.context.closing) connection.close(RESTARTING);
    if (connection.closed) return;

    const known = this.registry.known.get(key);
    const visit = known ?? this.registry.pending.get(token);
    if (visit && visit.user !== arrival.user) {
      connection.close(RELOAD);
    } else if (visit?.token === token) {
      if (known) this.context.counters.resumes++;
      const served = this.registry.takeServed(visit);
      const stateKey = known ? undefined : stateKeyOf(this.context, visit.live.route, visit.user, key);
      this.#connect(connection, visit, hello, needsRepair ? { served } : undefined, stateKey);
    } else {
      const work = this.#mountAgain(connection, arrival, hello, known);
      this.#returning.set(key, Promise.allSettled([work]));
      await work.finally(() => this.#returning.delete(key));
    }
  }

  /** No more than a GET of the same URL with the socket's own cookies, so it is safe on any node. */
  async #mountAgain(
    connection: Connection,
    { url: origin, headers, user }: Arrival,
    hello: Hello,
    stale?: Visit,
  ): Promise<void> {
    const [, key, token, href, , , , cookie] = hello;
    const url = new URL(origin);
    ({ pathname: url.pathname, search: url.search } = new URL(href));
    // A session that is left over here does not mean that no other node has had the browser since.
    await stale?.end(SILENT, 'save');
    if (await firstAnswer(this.hooks, (each) => each.join?.(connection, { url, headers, user }, hello))) return;
    const match = this.pageFor(url);
    if (!match) return connection.close(RELOAD);

    const mounted = await mount(this, match, { url, headers, user, formerToken: token }, { key, cookie });
    if (!('visit' in mounted)) return connection.close(TRY_LATER);
    const { outcome, visit, response } = mounted;
    if (outcome === 'live' && !connection.closed) {
      this.context.counters.remounts++;
      return this.#connect(connection, visit, hello, { settings: this.#settings(visit) });
    }
    await visit.end(SILENT, 'abandon');
    if (!response.location) return connection.close(RELOAD);
    connection.link.write(pack([0, ...commandOperation('document', 'redirect', hrefFrom(url, response.location))]));
    connection.close(ENDED);
  }

  #connect(
    connection: Connection,
    visit: Visit,
    hello: Hello,
    repair: SnapshotOptions | undefined,
    stateKey?: string,
  ): void {
    const [, key, , , applied, handled, , cookie] = hello;
    const { viewer, live } = visit;
    const isFirst = !this.registry.known.has(key);
    const replaced = viewer.link;
    viewer.disconnect();
    replaced?.close(SILENT);
    // Every message that has been handled must be owned up to before the browser sends the rest again.
    live.mirror.flush();

    this.registry.bind(visit, key);
    connection.visit = visit;
    visit.learnCookies(cookie);
    viewer.resume(connection.link, applied, handled, repair);
    if (viewer.isFollowing) {
      viewer.askForWaiters();
      viewer.ping();
    } else catchUp(live.mirror, viewer);
    if (isFirst) visit.join(stateKey);
    if (replaced) visit.emit('disconnect');
    visit.emit('connect');
  }

  lose(connection: Connection, visit: Visit | undefined): void {
    this.#connections.delete(connection);
    this.#strangers.delete(connection);
    if (!visit) return;
    visit.viewer.disconnect();
    this.registry.noteDisconnect(visit);
    visit.emit('disconnect');
  }

  /** Closes a user's sockets that have no visit yet, and could still get one. */
  turnAway(user: string): void {
    for (const connection of this.#connections)
      if (connection.user === user && !connection.visit && !connection.onward) connection.close(RELOAD);
  }

  /** Lets running work finish, for as long as a mount may take, then saves and ends every session. */
  async close(): Promise<void> {
    this.context.closing = true;
    await this.#finishWork();
    clearInterval(this.#timer);
    await this.registry.endAll();
    await this.#finishWork();
    await Promise.all(this.hooks.map((each) => each.allEnded?.()));
    for (const connection of this.#connections) connection.close(RESTARTING);
    this.#stopping.abort();
  }

  async #finishWork(): Promise<void> {
    const { work, limits, log } = this.context;
    if (work.size === 0 || (await finishesWithin(limits.mountMs, Promise.all(work)))) return;
    log.warn({ running: work.size }, 'Some listeners were still running when the app closed.');
    work.clear();
  }
}
