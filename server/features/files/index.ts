// Uploads and downloads. Each crosses in an HTTP request that holds a ticket.

import type { ServerResponse } from 'node:http';
import { isOriginAllowed } from '../../transport/address.ts';
import { respondPlain } from '../../transport/respond.ts';
import type { OwnRoute, Transport } from '../../transport/transport.ts';
import type { Feature } from '../feature.ts';
import { asMethod } from '../questions.ts';
import { download } from './downloads.ts';
import { redeemTicket, type TicketKind } from './tickets.ts';
import { takeUploadFailure, upload } from './uploads.ts';

/** Closing the connection spares reading a body that nobody wants. */
const refuse = (response: ServerResponse, status: number, detail = ''): void =>
  respondPlain(response, status, { connection: 'close' }, detail);

function ticketRoute({ sessions: { context }, origins }: Transport, kind: TicketKind): OwnRoute {
  const isUpload = kind === 'upload';
  // A HEAD, as link checkers send, must not use a download up.
  const method = isUpload ? 'POST' : 'GET';
  const path = isUpload ? 'upload' : 'download/';
  return {
    path,
    admit(request, response, url) {
      const { origin, 'content-length': length } = request.headers;
      if (origin && origins.has(origin)) {
        response.setHeader('access-control-allow-origin', origin).setHeader('access-control-allow-credentials', 'true');
      }
      if (!isOriginAllowed(request, url, origins))
        refuse(response, 403, 'This request came from a page of another origin.');
      else if (request.method === 'OPTIONS')
        response.writeHead(204, { 'access-control-allow-headers': 'content-type, domcast-ticket' }).end();
      else if (request.method !== method) respondPlain(response, 405, { allow: method });
      else if (Number(length) > (isUpload ? context.limits.uploadBytes : 0)) refuse(response, 413);
      else return true;
      return false;
    },
    serve(request, response, name, user) {
      // The browser gave up while `identify` ran, and no event would tell the session so.
      if (response.destroyed) return true;
      const secret = isUpload ? `${request.headers['domcast-ticket']}` : name.slice(path.length);
      const ticket = redeemTicket(context, kind, secret, user);
      if (ticket) ticket.serve(request, response);
      else refuse(response, 404, `This ${kind} has been used, has expired, or belongs to another user.`);
      return true;
    },
  };
}

export const files: Feature = {
  visitor: { upload: asMethod(upload), download: asMethod(download) },
  notes: { unsent: takeUploadFailure },
  attributes: { 'data-domcast-dropzone': 'dropzone' },
  start: (transport) => ({ routes: [ticketRoute(transport, 'upload'), ticketRoute(transport, 'download')] }),
};
