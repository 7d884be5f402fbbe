// HttpOnly cookies from a listener. Only a response can set one, so the browser is sent to fetch one.

import { nodeQuery } from '../cluster/relay.ts';
import { DomcastError } from '../errors.ts';
import { cookieText } from '../pages/cookies.ts';
import type { CookieOptions } from '../pages/types.ts';
import { endedError } from '../session/lifetime.ts';
import type { Visit } from '../session/visit.ts';
import type { Feature } from './feature.ts';
import { ask, asMethod, checkTimeout, mayGoUnawaited } from './questions.ts';
import { issueTicket, ticketRoute, withdrawTicket } from './tickets.ts';

/** A browser drops a cookie whose name and value are longer, and says nothing. */
const LONGEST_COOKIE = 4096;

async function deliver(visit: Visit, what: string, text: string): Promise<void> {
  const ticket = issueTicket({
    kind: 'cookie',
    visit,
    serve: (_request, response) => response.writeHead(204, { 'set-cookie': text, 'cache-control': 'no-store' }).end(),
  });
  try {
    const status = await ask(visit, {
      what,
      timeoutMs: checkTimeout(what),
      command: (question) => ['document', 'fetch', `cookie${nodeQuery(visit.live.context)}`, ticket, question],
    });
    if (status !== 204) {
      const cause = typeof status === 'number' && status > 0 ? `was answered with ${status}` : 'did not get through';
      throw new DomcastError('COOKIE_FAILED', `${what}: the browser's request to _domcast/cookie ${cause}.`);
    }
    visit.cookies.write(text, 'response');
  } finally {
    withdrawTicket(visit, ticket);
  }
}

async function write(visit: Visit, what: string, name: string, value: string, options?: CookieOptions): Promise<void> {
  if (typeof name !== 'string' || typeof value !== 'string') {
    throw new DomcastError('ARGUMENT_INVALID', `${what}: a cookie's name and value must be strings.`);
  }
  const text = cookieText(name, value, visit.href.startsWith('https:'), options);
  if (text.split(';')[0]!.length > LONGEST_COOKIE) {
    throw new DomcastError('ARGUMENT_INVALID', `${what}: "${name}" is past the 4,096 bytes that a browser keeps.`);
  }
  if (visit.lifetime.ended) throw endedError();
  if (visit.hasResponse) visit.response.setHeader('set-cookie', text);
  // A second mount cannot wait for a browser that is waiting for it.
  else if (visit.mounting) mayGoUnawaited(visit, deliver(visit, what, text));
  else await deliver(visit, what, text);
}

export const cookies: Feature = {
  visitor: {
    setCookie: asMethod((visit, name, value, options) => write(visit, 'setCookie()', name, value, options)),
    deleteCookie: asMethod((visit, name, options) =>
      write(visit, 'deleteCookie()', name, '', { ...options, maxAge: 0 }),
    ),
  },
  start: (transport) => ({ routes: [ticketRoute(transport, 'cookie')] }),
};
