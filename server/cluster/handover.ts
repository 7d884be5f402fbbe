// A browser may come back to any node. The node that held its session stores the state and lets go first.

import { SILENT } from '../../protocol/close-codes.ts';
import type { AppContext } from '../session/context.ts';
import type { SessionManager } from '../session/manager.ts';
import type { Registry } from '../session/registry.ts';
import { finishesWithin } from '../session/time-limit.ts';

/** A node that has not answered by then is taken for dead. */
export const ANSWER_MS = 750;

const channelOf = (node: string): string => `handover:${node}`;

export class Handover {
  readonly #context: AppContext;
  readonly #registry: Registry;
  readonly #waiting = new Map<string, () => void>();

  constructor({ context, registry, signal }: SessionManager) {
    this.#context = context;
    this.#registry = registry;
    if (!context.hub.shared) return;
    const listener = (note: unknown): void => void this.#receive(note).catch(() => {});
    context.hub
      .listen(channelOf(context.node), listener, signal)
      .catch((error) => context.log.error({ err: error }, 'This node cannot hear from the others.'));
  }

  /** Resolves once the token's node has let go, or has had its time to. */
  async request(token: string, key: string, user: string | undefined): Promise<void> {
    const { hub, node } = this.#context;
    const holder = token.split('.')[0]!;
    if (!hub.shared || holder === '' || holder === node) return;
    const answered = new Promise<void>((resolve) => {
      this.#waiting.set(key, resolve);
      hub.send(channelOf(holder), ['release', key, token, user, node]).catch(() => resolve());
    });
    await finishesWithin(ANSWER_MS, answered);
    this.#waiting.delete(key);
  }

  async #receive(note: unknown): Promise<void> {
    if (!Array.isArray(note)) return;
    const [kind, key, token, user, asker] = note;
    if (kind === 'released') return this.#waiting.get(key)?.();
    const visit = this.#registry.known.get(key) ?? this.#registry.pending.get(token);
    if (visit && visit.user === user) await visit.end(SILENT, 'save');
    await this.#context.hub.send(channelOf(asker), ['released', key]);
  }
}
