// One-time permissions for an HTTP request to reach a session.

import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Context } from '../../session/context.ts';
import { newSecret } from '../../session/ids.ts';
import type { Visit } from '../../session/visit.ts';

export type TicketKind = 'upload' | 'download';

export interface Ticket {
  kind: TicketKind;
  visit: Visit;
  /** Answers the request that holds the ticket. */
  serve(request: IncomingMessage, response: ServerResponse): void;
}

/** Whoever issues a ticket withdraws it, at the latest when its time is up or its visit ends. */
const tickets = new Map<string, Ticket>();

export function issueTicket(ticket: Ticket): string {
  const secret = newSecret();
  tickets.set(secret, ticket);
  return secret;
}

export const withdrawTicket = (secret: string): boolean => tickets.delete(secret);

/** Another user's request does not use the ticket up. */
export function redeemTicket(
  context: Context,
  kind: TicketKind,
  secret: string,
  user: string | undefined,
): Ticket | undefined {
  const ticket = tickets.get(secret);
  if (ticket?.kind !== kind || ticket.visit.live.context !== context || ticket.visit.user !== user) return undefined;
  tickets.delete(secret);
  return ticket;
}

/** The query that lets any node pass a request on to this visit's own. */
export const nodeQuery = ({ live: { context } }: Visit): string => (context.hub.shared ? `?node=${context.node}` : '');
