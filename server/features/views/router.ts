// Takes one session from view to view. A first page and a live navigation go the same way: the guards are asked, what
// is new is mounted out of the page, and then all of it is shown at once.

import { isDeepStrictEqual } from 'node:util';
import { holdCalls } from '../../dom/index.ts';
import { DomcastError } from '../../errors.ts';
import { type Match, yieldsToFiles } from '../../pages/routes.ts';
import { inTime } from '../../session/mount.ts';
import type { SessionVisit } from '../../session/session.ts';
import type { StaticFiles } from '../../transport/static-files.ts';
import { arrive, type Entry, load, record, routers } from '../navigation.ts';
import { CurrentLinks } from './current-links.ts';
import { Layer } from './layer.ts';
import { askGuards, chainOf, notFoundFor, type Part, viewsByRoute } from './parts.ts';
import { followScopes, inScope, scopeIn } from './scope.ts';
import { ShownViews } from './shown-views.ts';

const MOST_REDIRECTS = 20;

const withoutHash = ({ href }: URL): string => href.split('#')[0]!;

/** One navigation, until it has arrived or another has overtaken it. */
interface Trip extends Match {
  readonly url: URL;
  readonly entry: Entry;
  readonly redirects: number;
  /** Those that stay, and then those that it has mounted. */
  readonly layers: Layer[];
}

/** Ready to show, refused with a status, or sent elsewhere. */
type Outcome = 'ready' | 403 | 404 | URL;

export class Router {
  readonly #session: SessionVisit;
  readonly #outermost: Part;
  readonly #files: StaticFiles;
  readonly #shown: ShownViews;
  readonly #links = new CurrentLinks();
  #trip: Trip | undefined;
  /** The route that the address has. The view that shows may be the `notFound` one. */
  #match: Match;

  constructor(session: SessionVisit, outermost: Part, files: StaticFiles) {
    this.#session = session;
    this.#outermost = outermost;
    this.#files = files;
    this.#shown = new ShownViews(session);
    this.#match = { route: session.live.route, params: session.params };
    routers.set(session, this);
    followScopes(session);
    for (const event of ['connect', 'disconnect', 'navigate'] as const) {
      session.on(event, () => {
        for (const layer of this.#shown.layers) layer.emit(event);
      });
    }
    session.on('close', () => {
      this.#setTrip(undefined);
      for (const layer of this.#shown.layers.toReversed()) layer.end();
    });
  }

  /** The page's mount. */
  async start(): Promise<void> {
    const session = this.#session;
    const trip = this.#begin(this.#match, session.url, 'none');
    const outcome = await this.#prepare(trip);
    if (trip !== this.#trip || session.isLeaving) return;
    if (outcome instanceof URL) return session.redirect(outcome);
    if (outcome === 'ready') {
      const { part } = trip.layers.at(-1)!;
      if (part === part.parent?.notFound) session.response.showNotFound();
      return this.#arrive(trip);
    }
    session.response.status = outcome;
    session.close();
  }

  go(url: URL, entry: Entry): void {
    const session = this.#session;
    const caller = scopeIn(session.document)?.layer;
    if (caller?.lifetime.ended) return;
    // A mount that asks for its own URL would only be run again.
    const isMounting = caller || (session.mounting && !session.isPosting);
    if (isMounting && withoutHash(url) === withoutHash(this.#trip?.url ?? session.url)) return;
    if (session.mounting) session.redirect(url);
    else if (caller && this.#trip) this.#redirect(this.#trip, url);
    else if (entry !== 'replace' || !this.#isBeingLeft(url)) this.#travel(url, entry, 0);
  }

  /** A view that updates its query must not call off the user's way out of it. */
  #isBeingLeft({ pathname }: URL): boolean {
    return pathname === this.#session.url.pathname && !!this.#trip && this.#trip.url.pathname !== pathname;
  }

  #redirect({ entry, redirects }: Trip, url: URL): void {
    if (redirects === MOST_REDIRECTS) {
      throw new DomcastError('REDIRECT_LOOP', `Guards or views redirect in a circle, which includes ${url.pathname}.`);
    }
    this.#travel(url, entry === 'push' ? 'push' : 'replace', redirects + 1);
  }

  #travel(url: URL, entry: Entry, redirects: number): void {
    const match = this.#find(url, entry);
    if (!match) {
      this.#leaveFor(url, entry);
      return;
    }
    const trip = this.#begin(match, url, entry, redirects);
    this.#pursue(trip, this.#prepare(trip));
  }

  /** The route of a URL, if what that URL would load is one of this layout's views. */
  #find(url: URL, entry: Entry): Match | undefined {
    const { routes } = this.#session.live.context;
    const match = url.origin === this.#session.url.origin ? routes.match(url.pathname) : undefined;
    const view = match && viewsByRoute.get(match.route);
    if (!match || !view || chainOf(view)[0] !== this.#outermost) return undefined;
    if (entry === 'none' || url.pathname === this.#session.url.pathname) return match;
    // Only a request can tell whether a path that matches nothing is answered by a server or a proxy in front.
    if (match.isFallback) return undefined;
    return yieldsToFiles(match) && this.#files.has(routes.below(url.pathname)!) ? undefined : match;
  }

  #begin(match: Match, url: URL, entry: Entry, redirects = 0): Trip {
    const trip = { ...match, url, entry, redirects, layers: [...this.#shown.layers] };
    this.#setTrip(trip);
    return trip;
  }

  #setTrip(trip: Trip | undefined): void {
    const overtaken = this.#trip;
    this.#trip = trip;
    this.#shown.busy = trip !== undefined;
    this.#drop(overtaken?.layers ?? []);
  }

  /** Ends those that were mounted in vain. */
  #drop(layers: Layer[]): void {
    for (const layer of layers.toReversed()) if (!this.#shown.layers.includes(layer)) layer.end();
  }

  /** A page load gives whatever cannot be shown here its own page and its true status. */
  #leaveFor(url: URL, entry: Entry): void {
    this.#setTrip(undefined);
    load(this.#session, url, entry !== 'push');
  }

  #pursue(trip: Trip, preparing: Promise<Outcome>): void {
    const { live } = this.#session;
    const finish = (outcome: Outcome): void => {
      if (trip !== this.#trip) return;
      if (outcome === 'ready') this.#arrive(trip);
      else if (outcome instanceof URL) this.#redirect(trip, outcome);
      else this.#leaveFor(trip.url, trip.entry);
    };
    const fail = (error: unknown): void => {
      live.fail(error, { type: 'navigate' });
      if (trip === this.#trip) this.#leaveFor(trip.url, trip.entry);
    };
    live.track(inTime(live.context, trip.route, preparing.then(finish)).catch(fail));
  }

  async #prepare(trip: Trip): Promise<Outcome> {
    const view = viewsByRoute.get(trip.route)!;
    const verdict = await askGuards(view, { ...trip, user: this.#session.user });
    if (verdict !== true) return verdict || 403;
    const isSameView = trip.isFallback
      ? trip.url.pathname === this.#session.url.pathname
      : trip.route === this.#match.route && isDeepStrictEqual(trip.params, this.#match.params);
    const shown = trip.layers.at(-1)?.part;
    // Another query may find what this one did not.
    const stays = isSameView && (shown === view || (shown && trip.url.search === this.#session.url.search));
    return stays && !trip.layers.some(({ isMissing }) => isMissing) ? 'ready' : this.#mount(trip, view);
  }

  async #mount(trip: Trip, view: Part | undefined): Promise<Outcome> {
    if (!view || trip.layers[0]?.isMissing) return 404;
    const session = this.#session;
    const { layers } = trip;
    const parts = chainOf(view);
    const kept = parts.findIndex((part, at) => part === view || layers[at]?.part !== part || layers[at].isMissing);
    this.#drop(layers.splice(kept));
    for (const part of parts.slice(kept)) {
      if (trip !== this.#trip || (session.mounting && session.isLeaving)) break;
      const layer = new Layer(part, session, layers.at(-1), trip, this.#onMissing);
      layers.push(layer);
      try {
        await this.#run(layer, layers);
      } catch (error) {
        // A mount that goes on after `notFound()` trips over what it did not find.
        if (!layer.isMissing) throw error;
      }
      if (layer.lifetime.ended && trip === this.#trip) this.#setTrip(undefined);
      if (layer.isMissing) return this.#mount(trip, notFoundFor(part));
    }
    return 'ready';
  }

  async #run(layer: Layer, layers: Layer[]): Promise<void> {
    const mount = (): unknown => layer.part.mount?.(layer);
    if (layer === layers[0]) {
      await mount();
      layer.title = layer.document.title;
      return;
    }
    const first = layers.findIndex((each, at) => at > 0 && !this.#shown.layers.includes(each));
    const coming = layers.slice(first).map(({ root }) => root);
    holdCalls(layer.root);
    await inScope({ layer, coming: coming.reverse(), leaving: layers[first - 1]!.outlet!.element }, mount);
  }

  /** A view that shows has found that its subject is gone. Made once, so that no layout holds its first trip by it. */
  readonly #onMissing = (layer: Layer): void => {
    if (this.#trip || !this.#shown.layers.includes(layer)) return;
    const session = this.#session;
    if (session.mounting) {
      session.redirect(session.url);
      return;
    }
    const trip = this.#begin(this.#match, session.url, 'none');
    this.#pursue(trip, this.#mount(trip, notFoundFor(layer.part)));
  };

  #arrive(trip: Trip): void {
    const session = this.#session;
    const { url, params, route, entry, layers } = trip;
    const isNewQuery = url.search !== session.url.search;
    const isNewView = layers.at(-1) !== this.#shown.layers.at(-1);
    this.#trip = undefined;
    this.#shown.busy = false;
    this.#match = { route, params };
    for (const layer of layers) layer.follow(url, params);
    const draw = (): void => {
      const entered = isNewView ? this.#shown.show(layers) : [];
      for (const layer of layers) {
        if (entered.includes(layer) && session.connected) layer.emit('connect');
        if (!entered.includes(layer) && isNewQuery) layer.emit('query');
      }
      this.#links.mark(session.document, url);
    };
    record(session, url, entry);
    if (session.mounting) draw();
    else arrive(session, url, params, draw);
  }
}
