// One-time permissions for an HTTP request to reach a session.

import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AppContext } from '../../session/context.ts';
import { newSecret } from '../../session/ids.ts';
import type { Visit } from '../../session/visit.ts';
import { perApp } from '../feature.ts';

export type TicketKind = 'upload' | 'download';

interface Ticket {
  kind: TicketKind;
  visit: Visit;
  /** Answers the request that holds the ticket. */
  serve(request: IncomingMessage, response: ServerResponse): void;
}

/** Whoever issues a ticket withdraws it, at the latest when its time is up or its visit ends. */
const ticketsOf = perApp(() => new Map<string, Ticket>());

export function issueTicket(ticket: Ticket): string {
  const secret = newSecret();
  ticketsOf(ticket.visit.live.context).set(secret, ticket);
  return secret;
}

export const withdrawTicket = ({ live }: Visit, secret: string): boolean => ticketsOf(live.context).delete(secret);

/** Another user's request does not use the ticket up. */
export function redeemTicket(context: AppContext, kind: TicketKind, secret: string, user?: string): Ticket | undefined {
  const ticket = ticketsOf(context).get(secret);
  if (ticket?.kind !== kind || ticket.visit.user !== user) return undefined;
  withdrawTicket(ticket.visit, secret);
  return ticket;
}
