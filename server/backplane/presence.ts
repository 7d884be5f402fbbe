import { randomUUID } from 'node:crypto';
import type { Access } from './access.ts';
import { decodeData } from './data.ts';
import { encodeMessage } from './messages.ts';
import { Roster, type Watcher } from './roster.ts';
import { checkListener, type Presence } from './topic.ts';

/** The presence half of all an app's topics. */
export class Presences {
  readonly #access: Access;
  readonly #rosters = new Map<string, Roster>();

  constructor(access: Access) {
    this.#access = access;
  }

  async join(topic: string, member: unknown, signal?: AbortSignal): Promise<Presence<unknown>> {
    const access = this.#access;
    const id = randomUUID();
    const set = (bytes?: Uint8Array) => access.use((connection) => connection.setMember(topic, id, bytes));
    const first = encodeMessage(member, 'member');
    if (signal?.aborted) return { update: async () => {}, leave: async () => {} };

    const joined = set(first);
    let left: Promise<void> | undefined;
    const release = access.hold(signal, () => {
      // Leaving fails only where joining did, which its caller has heard about.
      left = set().catch(() => {});
    });
    await joined.catch((error) => {
      release();
      throw error;
    });
    return {
      async update(next) {
        if (!left) await set(encodeMessage(next, 'member'));
      },
      async leave() {
        release();
        await left;
      },
    };
  }

  async members(topic: string): Promise<unknown[]> {
    return [...(await this.#access.use((connection) => connection.members(topic))).values()].map(decodeData);
  }

  async watch(topic: string, listener: (members: unknown[]) => void, signal?: AbortSignal): Promise<void> {
    checkListener(listener);
    if (signal?.aborted) return;
    const roster = this.#rosters.get(topic) ?? new Roster(this.#access, topic);
    this.#rosters.set(topic, roster);
    const watcher: Watcher = { listener, seen: undefined };
    roster.watchers.add(watcher);
    const release = this.#access.hold(signal, () => {
      roster.watchers.delete(watcher);
      if (roster.watchers.size > 0) return;
      this.#rosters.delete(topic);
      roster.close();
    });
    await roster.greet(watcher).catch((error) => {
      release();
      throw error;
    });
  }
}
