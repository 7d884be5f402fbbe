// Forms that work with the script off. A post mounts its page, and is given to the same `submit` listeners.

import type { IncomingMessage } from 'node:http';
import { isOriginAllowed } from '../../transport/address.ts';
import { refuseBody } from '../../transport/respond.ts';
import type { Feature } from '../feature.ts';
import { isFormPost, readFields } from './body.ts';
import { FORM_FIELD, scriptless } from './forms.ts';
import { submit } from './submit.ts';

/** Under `Referrer-Policy: no-referrer`, a page's own posts say that their origin is `null`. */
function isOwn(request: IncomingMessage, url: URL, origins: Set<string>): boolean {
  const { origin, 'sec-fetch-site': site } = request.headers;
  if (site && (origin === undefined || origin === 'null')) return site === 'same-origin';
  return isOriginAllowed(request, url, origins);
}

export const posts: Feature = {
  start: (transport) => ({
    scriptless,
    afterMount: (visit, { fields }) => fields && submit(visit, fields),
    async servePost(request, response, url, match, hasNext) {
      if (!isFormPost(request)) return false;
      const { sessions, origins } = transport;
      const fields = await readFields(request, sessions.context.limits.messageBytes);
      // The host's own routes keep every post that did not come from one of our forms.
      if (hasNext && (typeof fields === 'number' || !fields.has(FORM_FIELD))) return false;
      if (!isOwn(request, url, origins)) {
        refuseBody(response, 403, 'This form was sent from a page of another origin.');
      } else if (typeof fields === 'number') {
        refuseBody(response, fields);
      } else {
        const arrival = await transport.arrival(request, url);
        request.resume();
        await transport.answer(response, match, { ...arrival, fields });
      }
      return true;
    },
  }),
};
