import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { Http2SecureServer, Http2Server, Http2ServerRequest, Http2ServerResponse } from 'node:http2';
import { type Logger, pino } from 'pino';
import { type Backplane, Hub, memoryBackplane, type Topic, type TopicOptions } from './backplane/index.ts';
import { startCluster, startSignOut } from './cluster/index.ts';
import { devBackplane, devLogger } from './dev/defaults.ts';
import { devHooks } from './dev/hooks.ts';
import { checkLatency, type DevOptions, withLatency } from './dev/latency.ts';
import { startDev } from './dev/start.ts';
import { DomcastError } from './errors.ts';
import './features/index.ts';
import { installed } from './features/feature.ts';
import type { Room, Session } from './features/types.ts';
import { DeclaredLayout } from './features/views/layout.ts';
import type { Layout, LayoutMount } from './features/views/types.ts';
import { type Limits, resolveLimits } from './limits.ts';
import { type Counters, newCounters } from './mirror/index.ts';
import { checkScope, type Route, Routes } from './pages/routes.ts';
import type { Awaitable, SharedPageOptions } from './pages/types.ts';
import type { AppContext } from './session/context.ts';
import { newId } from './session/ids.ts';
import { SessionManager } from './session/manager.ts';
import { type TemplateSource, Templates } from './templates/index.ts';
import { checkOrigins } from './transport/address.ts';
import { attach, type HostServer } from './transport/attach.ts';
import { checkIdentify } from './transport/identify.ts';
import { checkKeepAlive, listen, stop } from './transport/listen.ts';
import type { Accept } from './transport/sockets.ts';
import { Transport } from './transport/transport.ts';

export interface AppOptions {
  /** The public prefix, such as `/admin`. */
  basePath?: string | undefined;
  /** Origins that may open a socket, besides the page's own. */
  origins?: string[] | undefined;
  /** Names the user behind a request. The name becomes `session.user`, and binds the session to that user. */
  identify?: ((request: IncomingMessage) => Awaitable<string | undefined>) | undefined;
  /** Searched in order for a template's relative name. Default: the working directory. */
  templateDirs?: (string | URL)[] | undefined;
  /** Where topics and saved state live. Default: in this process. */
  backplane?: Backplane | undefined;
  limits?: Partial<Limits> | undefined;
  /** How long a server of `listen` keeps an idle connection. Keep it above your proxy's time. Default: 125,000. */
  keepAliveMs?: number | undefined;
  /** With false, large frames are sent as they are. Default: true. */
  compress?: boolean | undefined;
  logger?: Logger | undefined;
  /** Shows errors in the page, and follows saved files. An object turns it on too. Not for production. */
  dev?: boolean | DevOptions | undefined;
}

export interface Stats extends Counters {
  /** Pages that were served and have not connected yet. */
  pending: number;
  connected: number;
  /** Sessions that wait for their browser to come back. */
  disconnected: number;
  rooms: number;
}

export interface App {
  /** A document for each visitor. Paths may hold `:name` parts, and end with a `*rest` part. */
  page(path: string, template: TemplateSource, mount?: (session: Session) => Awaitable<void>): this;
  /** One document for each matching URL path, seen by all its visitors and encoded once for all. */
  sharedPage(
    path: string,
    template: TemplateSource,
    mount?: (room: Room) => Awaitable<void>,
    options?: SharedPageOptions,
  ): this;
  /** A page whose views take turns in its `data-domcast-outlet` element, with no page load between them. */
  layout(template: TemplateSource, mount?: LayoutMount): Layout;
  /** Serves a folder's files as they are. */
  static(prefix: string, directory: string | URL): this;
  topic<T, Member = unknown>(name: string, options?: TopicOptions): Topic<T, Member>;
  /** Starts a server, by default on a free port of 127.0.0.1, and resolves to the app's address. */
  listen(port?: number, host?: string): Promise<URL>;
  handle(request: Http2ServerRequest, response: Http2ServerResponse, next?: (error?: unknown) => void): void;
  /** For a server of your own. It is bound, so `server.use(app.handle)` works. */
  handle(request: IncomingMessage, response: ServerResponse, next?: (error?: unknown) => void): void;
  attach(server: Http2Server | Http2SecureServer): this;
  /** Takes domcast's own WebSocket upgrades on a server, and leaves the others alone. */
  attach(server: Server): this;
  /** Ends a user's open sessions on every node. Their browsers load the page again, as whoever they now are. */
  signOut(user: string): Promise<void>;
  stats(): Stats;
  /** Lets running listeners finish, saves state, and tells browsers to reconnect. */
  close(): Promise<void>;
}

const OPTIONS = [
  'basePath',
  'origins',
  'identify',
  'templateDirs',
  'backplane',
  'limits',
  'keepAliveMs',
  'compress',
  'logger',
  'dev',
];

/** How long responses that are under way may take once everything else has closed. */
const GRACE_MS = 250;

const closedError = (): DomcastError =>
  new DomcastError('APP_CLOSED', 'This app has been closed. Make a new one with createApp().');

export function createApp(options: AppOptions = {}): App {
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
  if (unknown)
    throw new DomcastError('OPTION_INVALID', `createApp has no option "${unknown}". It has ${OPTIONS.join(', ')}.`);
  const origins = checkOrigins(options.origins);
  const identify = checkIdentify(options.identify);
  const keepAliveMs = checkKeepAlive(options.keepAliveMs);
  const limits = resolveLimits(options.limits);
  const routes = new Routes(options.basePath);
  const latencyMs = checkLatency(options.dev);
  const dev = options.dev === true || (typeof options.dev === 'object' && options.dev !== null);
  const log = options.logger ?? (dev ? devLogger() : pino({ name: 'domcast' }));
  const templates = new Templates({ dirs: options.templateDirs, limits, dev });
  const hub = new Hub(options.backplane ?? (dev ? devBackplane() : memoryBackplane()), log);
  const context: AppContext = {
    node: newId(),
    limits,
    compresses: options.compress !== false,
    log,
    dev: dev ? devHooks : undefined,
    hub,
    routes,
    templates,
    counters: newCounters(),
    work: new Set(),
    closing: false,
  };
  const sessions = new SessionManager(context);
  const accept: Accept = (link, arrival) =>
    latencyMs ? withLatency(latencyMs, link, (slow) => sessions.accept(slow, arrival)) : sessions.accept(link, arrival);
  const transport = new Transport(sessions, origins, identify, accept);
  for (const hooks of [...startCluster(transport), ...installed.flatMap(({ start }) => start?.(transport) ?? [])]) {
    sessions.hooks.push(hooks);
    transport.hooks.push(hooks);
  }
  const ownServers: Server[] = [];
  const attached = new Map<HostServer, () => void>();
  const stopDev = context.dev && startDev(sessions, transport.files.stylesheets, () => app.close());
  let closed: Promise<void> | undefined;

  function addRoute(route: Route): App {
    templates.check(route.template);
    routes.add(route);
    return app;
  }

  async function close(): Promise<void> {
    stopDev?.();
    await sessions.close();
    for (const detach of attached.values()) detach();
    // The backplane goes first, so that a process that waits for this one's data directory need not wait for sockets.
    await hub.close();
    await Promise.all(ownServers.map((server) => stop(server, GRACE_MS)));
  }

  const app: App = {
    page: (path, template, mount) => addRoute({ path, template, mount, shared: false }),
    sharedPage: (path, template, mount, pageOptions) =>
      addRoute({ path, template, mount, shared: true, scope: checkScope(pageOptions) }),
    layout: (template, mount) => new DeclaredLayout(transport, template, mount),
    static(prefix, directory) {
      transport.files.add(prefix, directory);
      return app;
    },
    topic: (name, topicOptions) => hub.topic(name, topicOptions),
    async listen(port = 0, host = '127.0.0.1') {
      if (closed) throw closedError();
      await hub.ready();
      const [server, origin] = await listen(transport, port, host, keepAliveMs);
      if (closed) {
        await stop(server, 0);
        throw closedError();
      }
      ownServers.push(server);
      return new URL(`${routes.basePath}/`, origin);
    },
    handle: transport.handle.bind(transport),
    attach(server: HostServer) {
      if (!attached.has(server)) attached.set(server, attach(transport, server));
      return app;
    },
    signOut: startSignOut(sessions),
    stats() {
      const { pending, known, disconnected, rooms } = sessions.registry;
      return {
        pending: pending.size,
        connected: known.size - disconnected.size,
        disconnected: disconnected.size,
        rooms: rooms.size,
        ...context.counters,
      };
    },
    close() {
      closed ??= close();
      return closed;
    },
  };
  return app;
}
