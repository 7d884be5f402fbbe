import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Http2ServerRequest, Http2ServerResponse } from 'node:http2';
import type { Duplex } from 'node:stream';
import { DomcastError } from '../errors.ts';
import { type Match, yieldsToFiles } from '../pages/routes.ts';
import type { Awaitable } from '../pages/types.ts';
import { firstAnswer } from '../session/hooks.ts';
import type { SessionManager } from '../session/manager.ts';
import type { Arrival } from '../session/visit.ts';
import { isOriginAllowed, publicUrl } from './address.ts';
import { keptHeaders } from './headers.ts';
import { asRequest, borrow } from './http2.ts';
import type { Identify } from './identify.ts';
import { servePage } from './pages.ts';
import { respondPlain } from './respond.ts';
import { serveScript } from './scripts.ts';
import { type Accept, refuseUpgrade, socketUpgrade, type Upgrade } from './sockets.ts';
import { StaticFiles } from './static-files.ts';

const OWN = '/_domcast/';
const SOCKET = `${OWN}socket`;

/** The upgrades that some app has taken. Several apps may be attached to one server. */
const claimed = new WeakSet<IncomingMessage>();

const ignore = (): void => {};

/** Answers requests below `_domcast/`. A request's `name` is its path below that. */
export interface OwnRoute {
  /** A whole name, or the start of one if it ends with a slash. */
  path: string;
  /** For a route that takes a secret, and mostly needs to know the user. Answers the request itself, and returns false, unless it may go on. */
  admit?(request: IncomingMessage, response: ServerResponse, url: URL): boolean;
  /** It has no use for the user, so `identify` is not asked. */
  isAnonymous?: boolean;
  /** It is answered by the node that gets it, whichever its URL names. */
  staysHere?: boolean;
  /** Gives false if there is no such thing. */
  serve(request: IncomingMessage, response: ServerResponse, name: string, user?: string): Awaitable<boolean>;
}

/** Where features and the cluster take part in an app's HTTP. */
export interface TransportHooks {
  routes?: OwnRoute[];
  /** Answers for a page in its stead, or gives undefined. */
  servePage?(response: ServerResponse, arrival: Arrival): Promise<void> | undefined;
  /** Answers a request for a page that is no GET, or resolves to false. `hasNext`: other handlers may want it. */
  servePost?(
    request: IncomingMessage,
    response: ServerResponse,
    url: URL,
    match: Match,
    hasNext: boolean,
  ): Promise<boolean>;
  /** Has the node that a page lives on answer for it. Resolves to false if this node is to. */
  forwardPage?(response: ServerResponse, arrival: Arrival): Promise<boolean>;
  /** What passes a request on, if its URL names another node. */
  forward?(route: OwnRoute, url: URL): OwnRoute['serve'] | undefined;
}

/** Sends each HTTP request and each upgrade where it belongs. */
export class Transport {
  readonly files = new StaticFiles();
  readonly hooks: TransportHooks[] = [];
  readonly sessions: SessionManager;
  readonly origins: Set<string>;
  readonly accept: Accept;
  readonly #upgrade: Upgrade;
  readonly #identify: Identify;
  #hasMissedUpgrade = false;

  constructor(sessions: SessionManager, origins: Set<string>, identify: Identify, accept: Accept) {
    this.sessions = sessions;
    this.#upgrade = socketUpgrade(accept, sessions.context.limits.messageBytes);
    this.accept = accept;
    this.origins = origins;
    this.#identify = identify;
  }

  async arrival(request: IncomingMessage, url: URL): Promise<Arrival> {
    return { url, headers: keptHeaders(request), user: await this.#identify(request) };
  }

  handle(
    request: IncomingMessage | Http2ServerRequest,
    hostResponse: ServerResponse | Http2ServerResponse,
    next?: (error?: unknown) => void,
  ): void {
    if (typeof hostResponse?.setHeader !== 'function') {
      throw new DomcastError(
        'ARGUMENT_INVALID',
        "handle() takes Node's own request and response: ctx.req and ctx.res in Koa, request.raw and reply.raw in Fastify.",
      );
    }
    const [response, giveBack] = borrow(hostResponse);
    this.#route(asRequest(request), response, next !== undefined).then(
      (answered) => {
        if (answered) return;
        if (!next) return respondPlain(response, 404);
        giveBack();
        next();
      },
      (error) => this.fail(response, error),
    );
  }

  fail(response: ServerResponse, error: unknown): void {
    const { counters, log } = this.sessions.context;
    counters.errors++;
    log.error({ err: error }, 'A request failed.');
    respondPlain(response, 500);
  }

  /** Resolves to false for a request that is not ours. */
  async #route(request: IncomingMessage, response: ServerResponse, hasNext: boolean): Promise<boolean> {
    const { routes } = this.sessions.context;
    const url = publicUrl(request, routes, hasNext);
    const path = url && routes.below(url.pathname);
    if (!url || !path) return false;
    if (path === SOCKET) return this.#missUpgrade(response);
    if (path.startsWith(OWN)) return this.#serveOwn(request, response, path.slice(OWN.length), url);

    const match = routes.match(url.pathname);
    if (request.method !== 'GET' && request.method !== 'HEAD') {
      if (!match) return false;
      const mayBeOthers = hasNext || match.isFallback === true;
      if (await firstAnswer(this.hooks, (each) => each.servePost?.(request, response, url, match, mayBeOthers)))
        return true;
      if (mayBeOthers) return false;
      respondPlain(response, 405, { allow: 'GET, HEAD' });
      return true;
    }
    if ((!match || yieldsToFiles(match)) && (await this.files.serve(request, response, path))) return true;
    if (!match) return false;
    await this.answer(response, match, await this.arrival(request, url));
    return true;
  }

  /** Answers with a page, from whichever node has it. */
  async answer(response: ServerResponse, match: Match, arrival: Arrival): Promise<void> {
    if (await firstAnswer(this.hooks, (each) => each.forwardPage?.(response, arrival))) return;
    await this.answerHere(response, match, arrival);
  }

  answerHere(response: ServerResponse, match: Match, arrival: Arrival): Promise<void> {
    const other = arrival.fields ? undefined : firstAnswer(this.hooks, (each) => each.servePage?.(response, arrival));
    return other ?? servePage(this.sessions, response, match, arrival);
  }

  /** Nothing at the start can tell that sockets will not get through, so the first one that does not is reported. */
  #missUpgrade(response: ServerResponse): true {
    if (!this.#hasMissedUpgrade) {
      this.sessions.context.log.warn(
        'A socket arrived as a plain request, so its page falls back to HTTP, which is slower. Call app.attach(server), and have any proxy pass the Upgrade and Connection headers on.',
      );
    }
    this.#hasMissedUpgrade = true;
    respondPlain(response, 404, {}, 'This address takes only a WebSocket.');
    return true;
  }

  async #serveOwn(request: IncomingMessage, response: ServerResponse, name: string, url: URL): Promise<boolean> {
    const route = this.routeFor(name);
    if (!route) return serveScript(request, response, name, url);
    if (route.admit?.(request, response, url) === false) return true;
    const user = route.admit && !route.isAnonymous ? await this.#identify(request) : undefined;
    const forward = route.staysHere ? undefined : firstAnswer(this.hooks, (each) => each.forward?.(route, url));
    return (forward ?? route.serve)(request, response, name, user);
  }

  routeFor(name: string): OwnRoute | undefined {
    const fits = ({ path }: OwnRoute): boolean => (path.endsWith('/') ? name.startsWith(path) : name === path);
    return firstAnswer(this.hooks, (each) => each.routes?.find(fits));
  }

  /** Takes an upgrade if it is for our socket, and leaves it alone otherwise. */
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): boolean {
    const { basePath } = this.sessions.context.routes;
    const path = request.url?.split('?')[0];
    if (path !== basePath + SOCKET && path !== SOCKET) return false;
    const take = (): void => {
      if (claimed.has(request)) return;
      claimed.add(request);
      this.#accept(request, socket, head);
    };
    // A proxy may have stripped our prefix, but an app that has no prefix has the better claim.
    if (path === basePath + SOCKET) take();
    else process.nextTick(take);
    return true;
  }

  async #accept(request: IncomingMessage, socket: Duplex, head: Buffer): Promise<void> {
    const { context } = this.sessions;
    socket.on('error', ignore);
    const url = publicUrl(request, context.routes);
    if (!url) return refuseUpgrade(socket, 400);
    if (!isOriginAllowed(request, url, this.origins)) {
      context.log.warn(
        { origin: request.headers.origin, host: url.host },
        'A socket from another origin was refused. Behind a proxy, pass the Host header on; or list the origin in `origins`.',
      );
      return refuseUpgrade(socket, 403);
    }
    try {
      const arrival = await this.arrival(request, url);
      if (context.closing) return refuseUpgrade(socket, 503);
      this.#upgrade(request, socket, head, arrival);
    } catch (error) {
      context.counters.errors++;
      context.log.error({ err: error }, 'identify failed for a socket.');
      refuseUpgrade(socket, 500);
    }
  }
}
