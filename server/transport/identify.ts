import type { IncomingMessage } from 'node:http';
import { DomcastError } from '../errors.ts';

export type Identify = (request: IncomingMessage) => Promise<string | undefined>;

/** The application's `identify`, held to its type. Without one, nobody has a name. */
export function checkIdentify(identify?: (request: IncomingMessage) => unknown): Identify {
  if (identify !== undefined && typeof identify !== 'function') {
    throw new DomcastError('OPTION_INVALID', 'identify must be a function that takes a request.');
  }
  return async (request) => {
    const user = (await identify?.(request)) ?? undefined;
    if (user === undefined || typeof user === 'string') return user;
    // Two objects are never the same user, so a page would be turned away by its own socket with no word of why.
    throw new DomcastError(
      'OPTION_INVALID',
      `identify must give a string or undefined, but gave a value of type ${typeof user}.`,
    );
  };
}
