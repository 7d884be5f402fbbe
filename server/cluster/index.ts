import type { SessionHooks } from '../session/hooks.ts';
import type { Transport, TransportHooks } from '../transport/transport.ts';
import { homeFinder } from './homes.ts';
import { Lease } from './lease.ts';
import { PageTunnel } from './page-tunnel.ts';
import { Relay } from './relay.ts';
import { ClusterRooms } from './rooms.ts';
import { Siblings } from './siblings.ts';

export { startSignOut } from './sign-out.ts';

/** Has an app work together with the others on its backplane. */
export function startCluster(transport: Transport): (SessionHooks & TransportHooks)[] {
  const { sessions } = transport;
  const { context } = sessions;
  if (!context.hub.shared) return [{ roomOpened: (room) => new Siblings(room) }];

  const lease = new Lease(context);
  const rooms = new ClusterRooms(context, lease);
  const findHome = homeFinder(sessions, lease, rooms);
  const sockets = new PageTunnel(sessions, lease, findHome);
  const hooks: SessionHooks = {
    roomOpened: (room) => (room.route.scope === 'cluster' ? rooms.hooksFor(room) : new Siblings(room)),
    join: (connection, arrival, hello) => sockets.join(connection, arrival, hello),
    async allEnded() {
      await rooms.close();
      await Promise.all([sockets.close(), lease.release()]);
    },
  };
  return [hooks, new Relay(transport, lease, findHome)];
}
