// A browser may come back to any node. The node that held its session stores the state and lets go first.

import { SILENT } from '../../protocol/close-codes.ts';
import type { SessionHooks } from '../session/hooks.ts';
import type { SessionManager } from '../session/manager.ts';
import { finishesWithin } from '../session/promises.ts';

/** A node that has not answered by then is taken for dead. */
export const ANSWER_MS = 750;

const channelOf = (node: string): string => `handover:${node}`;

export function startHandover({ context: { hub, node }, registry, signal }: SessionManager): SessionHooks {
  const waiting = new Map<string, () => void>();

  async function receive(note: unknown): Promise<void> {
    if (!Array.isArray(note)) return;
    const [kind, key, token, user, asker] = note;
    if (kind === 'released') return waiting.get(key)?.();
    const visit = registry.known.get(key) ?? registry.pending.get(token);
    if (visit && visit.user === user) await visit.end(SILENT, 'save');
    await hub.send(channelOf(asker), ['released', key]);
  }

  hub.listen(channelOf(node), (note) => void receive(note).catch(() => {}), signal);

  return {
    /** Resolves once the token's node has let go, is found to be gone, or has had its time. */
    async beforeRemount(token, key, user) {
      const holder = token.split('.')[0]!;
      if (holder === '' || holder === node) return;
      const answered = new Promise<void>((resolve) => {
        waiting.set(key, resolve);
        hub.send(channelOf(holder), ['release', key, token, user, node]).then(
          (isHeard) => isHeard || resolve(),
          () => resolve(),
        );
      });
      await finishesWithin(ANSWER_MS, answered);
      waiting.delete(key);
    },
  };
}
