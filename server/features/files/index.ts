// Uploads and downloads. Each crosses in an HTTP request that holds a ticket.

import type { Feature } from '../feature.ts';
import { asMethod } from '../questions.ts';
import { ticketRoute } from '../tickets.ts';
import { download } from './downloads.ts';
import { takeUploadFailure, upload } from './uploads.ts';

export const files: Feature = {
  visitor: { upload: asMethod(upload), download: asMethod(download) },
  notes: { unsent: takeUploadFailure },
  attributes: { 'data-domcast-dropzone': 'dropzone' },
  start: (transport) => ({ routes: [ticketRoute(transport, 'upload'), ticketRoute(transport, 'download')] }),
};
