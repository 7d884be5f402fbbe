import type { SessionHooks } from '../session/hooks.ts';
import type { Transport, TransportHooks } from '../transport/transport.ts';
import { startHandover } from './handover.ts';
import { Relay } from './relay.ts';
import { Siblings } from './siblings.ts';

export { startSignOut } from './sign-out.ts';

/** Has an app work together with the others on its backplane. */
export function startCluster(transport: Transport): (SessionHooks & TransportHooks)[] {
  const rooms: SessionHooks = { roomOpened: (room) => new Siblings(room) };
  const { sessions } = transport;
  return sessions.context.hub.shared ? [rooms, startHandover(sessions), new Relay(transport)] : [rooms];
}
