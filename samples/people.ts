import { randomInt, randomUUID } from 'node:crypto';
import type { Topic, Visitor } from 'domcast';

export interface Person {
  id: string;
  name: string;
  hue: number;
}

const NAMES = 'Badger Crane Dingo Falcon Gecko Heron Ibis Koala Lemur Lynx Marten Newt Otter Puffin Robin Wren';
const HUES = [260, 40, 155, 330, 205];
let guests = randomInt(360);

/** Guests who arrive one after another get different names and colours. */
export function newGuest(): Person {
  const names = NAMES.split(' ');
  guests++;
  return { id: randomUUID(), name: names[guests % names.length]!, hue: HUES[guests % HUES.length]! };
}

export const rename = (person: Person, name: string): Person => ({
  ...person,
  name: name.trim().slice(0, 24) || person.name,
});

/** A topic's member. A session outlives a lost connection by minutes, so it says whether it is `online`. */
export type Member<T> = T & { online: boolean };

/** Keeps a visitor among a topic's members. Call the result when `describe` has something new to say. */
export function attend<T>(topic: Topic<unknown, Member<T>>, visitor: Visitor, describe: () => T): () => Promise<void> {
  const member = () => ({ ...describe(), online: visitor.connected });
  const joined = topic.join(member(), { signal: visitor.signal });
  const update = async () => (await joined).update(member());
  joined.catch((error) => visitor.log.warn({ err: error }, 'A visitor could not join.'));
  visitor.on('connect', update).on('disconnect', update);
  return update;
}
