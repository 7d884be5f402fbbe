import type { Match } from '../../pages/routes.ts';
import type { Context } from '../../session/context.ts';

/** The query parameter that holds an invitation's secret. The path stays the owner's, so relative URLs work. */
export const INVITATION = 'domcast-watch';

/** The page that a URL asks for: its route's, or the one that its invitation is to, while that is good. */
export function pageFor({ invitations, routes }: Context, url: URL): Match | undefined {
  const secret = url.searchParams.get(INVITATION);
  return secret === null ? routes.match(url.pathname) : invitations.get(secret);
}

/** The node that made a URL's invitation. */
export const inviterOf = (url: URL): string | undefined => url.searchParams.get(INVITATION)?.split('.')[0];
