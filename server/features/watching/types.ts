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
