import { randomBytes } from 'node:crypto';
import { ENDED } from '../../../protocol/close-codes.ts';
import type { ReceivedNote } from '../../../protocol/modules.ts';
import { WINDOW_ID } from '../../../protocol/nodes.ts';
import { DomcastError } from '../../errors.ts';
import { LONGEST_TIMER_MS } from '../../limits.ts';
import type { Match, Route } from '../../pages/routes.ts';
import type { Page } from '../../pages/types.ts';
import { SharedRoom } from '../../session/room.ts';
import type { Visit } from '../../session/visit.ts';
import { perApp } from '../feature.ts';
import { forwardInput } from './forward-input.ts';
import { Projection } from './projection.ts';

export interface InviteOptions {
  /** Whether watchers may click and type. Default: false. */
  control?: boolean | undefined;
  /** When the invitation is revoked by itself. Default: one hour. */
  expiresMs?: number | undefined;
}

export interface Invitation {
  /** Whoever opens this path watches the session, so treat it as a secret. */
  readonly path: string;
  /** Sends its watchers away, and lets no more in. */
  revoke(): void;
}

export interface Watcher {
  /** The same as `event.visitor.id` for this watcher's events. */
  readonly id: string;
  readonly user: string | undefined;
  readonly control: boolean;
}

/** A session that others can be invited to watch. */
export interface Watched {
  /** Lets others see this live document, without its password fields and `data-domcast-private` parts. */
  invite(options?: InviteOptions): Invitation;
  /** Who is watching now. The `watchers` event tells each change. */
  readonly watchers: readonly Watcher[];
}

/** The query parameter that holds an invitation's secret. The path stays the owner's, so relative URLs work. */
export const INVITATION = 'domcast-watch';

/** The pages that show sessions to their watchers, by their secret. */
export const invitationsOf = perApp(() => new Map<string, Match>());

const HOUR = 60 * 60_000;
/** A browser names the elements that it has scrolled, so their number has a bound. */
const MOST_SCROLLERS = 200;

/** One invitation's watchers share a room, whose document is the projection. */
interface WatchRoom {
  room: SharedRoom;
  projection: Projection;
  control: boolean;
}

/** A session's invitations, and those who have taken them up. */
export class Audience {
  readonly #owner: Visit;
  readonly #onChange = (): void => this.#owner.emit('watchers');
  readonly #rooms = new Set<WatchRoom>();
  /** By the owner's node; the document stands for the window. */
  readonly #scrolls = new Map<Node, [left: number, top: number]>();

  constructor(owner: Visit) {
    this.#owner = owner;
    owner.command('watching');
  }

  get watchers(): Watcher[] {
    return [...this.#rooms].flatMap(({ room, control }) =>
      room.visitors.flatMap(({ id, user, connected }) => (connected ? { id, user, control } : [])),
    );
  }

  invite({ control = false, expiresMs = HOUR }: InviteOptions = {}): Invitation {
    if (typeof control !== 'boolean' || !(expiresMs > 0 && expiresMs <= LONGEST_TIMER_MS)) {
      throw new DomcastError(
        'ARGUMENT_INVALID',
        `invite() takes control as true or false, and expiresMs from 1 to ${LONGEST_TIMER_MS}.`,
      );
    }
    const { context, route, mirror } = this.#owner.live;
    const secret = `${context.node}.${randomBytes(24).toString('base64url')}`;
    const life = new AbortController();
    const timer = setTimeout(() => revoke(), expiresMs).unref();
    const revoke = (): void => {
      clearTimeout(timer);
      invitationsOf(context).delete(secret);
      this.#owner.signal.removeEventListener('abort', revoke);
      life.abort();
    };
    const watchRoute: Route = {
      path: `${route.path} (watched)`,
      template: mirror.document.contentType === 'text/html' ? { html: '' } : route.template,
      shared: true,
      mount: (room) => this.#open(room, control, life.signal),
    };
    invitationsOf(context).set(secret, { route: watchRoute, params: { secret } });
    this.#owner.signal.addEventListener('abort', revoke);
    if (this.#owner.signal.aborted) revoke();
    return { path: `${this.#owner.url.pathname}?${INVITATION}=${secret}`, revoke };
  }

  #open(room: Page, control: boolean, life: AbortSignal): void {
    if (life.aborted || !(room instanceof SharedRoom)) {
      room.close();
      return;
    }
    const source = this.#owner.live.mirror;
    source.commit();
    const projection = new Projection(source.document, room.document, control);
    const watchRoom = { room, projection, control };
    forwardInput(room.mirror, source, projection, control ? this.#owner.viewer : undefined);
    const stopObserving = source.observe(projection);
    this.#rooms.add(watchRoom);

    life.addEventListener('abort', () => room.end(ENDED, 'abandon'), { signal: room.signal });
    room.on('join', (watcher) => {
      watcher.on('disconnect', this.#onChange).on('connect', () => {
        for (const node of this.#scrolls.keys()) this.#scroll(watchRoom, watcher, node);
        this.#onChange();
      });
    });
    room.on('leave', this.#onChange);
    room.on('close', () => {
      stopObserving();
      this.#rooms.delete(watchRoom);
    });
  }

  /** Takes the owner's browser's word for where something has been scrolled to. */
  takeScroll([id, left, top]: ReceivedNote<'scrolled'>): void {
    const { table, document } = this.#owner.live.mirror;
    const node = id === WINDOW_ID ? document : table.find(id);
    if (!node || typeof left !== 'number' || typeof top !== 'number') return;
    this.#scrolls.delete(node);
    this.#scrolls.set(node, [left, top]);
    if (this.#scrolls.size > MOST_SCROLLERS) this.#scrolls.delete(this.#scrolls.keys().next().value!);
    for (const watchRoom of this.#rooms) {
      for (const watcher of watchRoom.room.joined) if (watcher.connected) this.#scroll(watchRoom, watcher, node);
    }
  }

  #scroll({ room, projection }: WatchRoom, watcher: Visit, node: Node): void {
    const copy = projection.copyOf(node);
    if (!copy) return;
    const target = copy === room.document ? room.document.defaultView! : copy;
    room.mirror.call([watcher.viewer], target, 'scrollTo', this.#scrolls.get(node)!);
  }
}
