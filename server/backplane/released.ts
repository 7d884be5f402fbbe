// A backplane that was written for the first release has a smaller connection. This makes up the rest.

import type { Connection } from './backplane.ts';
import { digestOf } from './data.ts';

interface ReleasedConnection extends Omit<Connection, 'saveGuarded' | 'members' | 'heardMembers' | 'send'> {
  send(channel: string, bytes: Uint8Array): Promise<void>;
  members(topic: string): Promise<Uint8Array[]>;
}

export type AnyConnection = Connection | (ReleasedConnection & Partial<Pick<Connection, 'saveGuarded'>>);

export function upToDate(connection: AnyConnection): Connection {
  if ('heardMembers' in connection) return connection;
  const { states } = connection;
  return {
    states,
    get outages() {
      return connection.outages;
    },
    guardsLoosely: !connection.saveGuarded,
    async saveGuarded(key, bytes, ttlMs, guard) {
      if (connection.saveGuarded) return connection.saveGuarded(key, bytes, ttlMs, guard);
      const found = await states.load(guard.key);
      if (found && digestOf(found) !== guard.digest) return false;
      await states.save(key, bytes, ttlMs);
      return true;
    },
    publish: (topic, bytes, retention, lease) => connection.publish(topic, bytes, retention, lease),
    history: (topic) => connection.history(topic),
    follow: (topic, listener) => connection.follow(topic, listener),
    setMember: (topic, id, bytes) => connection.setMember(topic, id, bytes),
    // It names no member that has changed, so the whole list is always read, and places can serve as ids.
    members: async (topic) => new Map((await connection.members(topic)).map((bytes, place) => [`${place}`, bytes])),
    watchMembers: (topic, listener) => connection.watchMembers(topic, () => listener(undefined)),
    heardMembers: async () => {},
    // It cannot tell whether anyone listens.
    send: (channel, bytes) => connection.send(channel, bytes).then(() => true),
    listen: (channel, listener) => connection.listen(channel, listener),
    close: () => connection.close(),
  };
}
