import { DomcastError } from '../errors.ts';
import type { Retention } from './backplane.ts';

export interface TopicOptions {
  /** How many of the latest messages to keep. Left out, the topic keeps what it was last told to: at first, none. */
  history?: number;
  /** Drops the history once nothing has been published for this long. By default it stays. */
  expireMs?: number;
}

/** A named stream of messages, and a list of who is there. Messages and members are plain data, passed as copies. */
export interface Topic<T, Member = unknown> {
  /** Resolves once the message is in the history and this node's subscribers have been called. */
  publish(message: T): Promise<void>;
  /** The kept messages, oldest first. */
  history(): Promise<T[]>;
  /** With `replay`, the kept history comes first, with no gap and no repeat. */
  subscribe(listener: (message: T) => void, options?: { signal?: AbortSignal; replay?: boolean }): Promise<void>;
  /** Adds a member until it leaves, the signal aborts or this node stops. */
  join(member: Member, options?: { signal?: AbortSignal }): Promise<Presence<Member>>;
  /** The members on all nodes, in order of joining. */
  members(): Promise<Member[]>;
  /** Calls the listener with the members now, and again after changes. Changes close together make one call. */
  onPresence(listener: (members: Member[]) => void, options?: { signal?: AbortSignal }): Promise<void>;
}

/** One member's place in a topic. */
export interface Presence<Member> {
  /** Replaces the member's data and keeps its place in the order. Does nothing once the member has left. */
  update(member: Member): Promise<void>;
  leave(): Promise<void>;
}

const LONGEST_NAME = 1000;

export function checkName(name: string): void {
  // Half a surrogate pair has no UTF-8 form, so two such names would be one topic on disk and on Redis.
  if (typeof name === 'string' && name !== '' && name.length <= LONGEST_NAME && !/\p{Surrogate}/u.test(name)) return;
  throw new DomcastError(
    'TOPIC_INVALID',
    `A topic's name must be well-formed text of 1 to ${LONGEST_NAME} characters.`,
  );
}

export function retentionOf({ history, expireMs }: TopicOptions): Retention | undefined {
  if (history !== undefined && !(Number.isSafeInteger(history) && history >= 0)) {
    throw new DomcastError('TOPIC_INVALID', `A topic's history is ${history}. Give a whole number of messages.`);
  }
  if (expireMs !== undefined && !(history && Number.isSafeInteger(expireMs) && expireMs > 0)) {
    throw new DomcastError(
      'TOPIC_INVALID',
      `A topic's expireMs is ${expireMs}. Give a whole number above 0, together with the history that it ends.`,
    );
  }
  return history === undefined ? undefined : { count: history, expireMs: expireMs ?? 0 };
}

export function checkListener(listener: unknown): void {
  if (typeof listener === 'function') return;
  throw new DomcastError('TOPIC_INVALID', `A topic's listener must be a function, but this is ${typeof listener}.`);
}
