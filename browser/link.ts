import { LEFT, RELOAD } from '../protocol/close-codes.ts';
import { ACK, type Hello, REPAIR } from '../protocol/messages.ts';
import { VERSION } from '../protocol/version.ts';
import { decode, encode, isDeflated } from './codec.ts';
import { announce, get, listen } from './dom.ts';
import { extensions } from './extensions.ts';
import { reportFault } from './faults.ts';
import { apply } from './frames.ts';
import { runModule } from './loader.ts';
import { outbox, type Socket, sendQueued } from './outbox.ts';
import { page, sibling } from './page.ts';

type Status = 'connecting' | 'live' | 'offline' | 'closed';

/** Two missed heartbeats, and a little more. */
const SILENT_BEATS = 2.2;
const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 8000;
/** WebSockets may be blocked if one takes this long to open. */
const UPGRADE_MS = 1500;
/** `performance.navigation.type` for a page that was reloaded. */
const RELOADED = 1;

/** Frames that wait behind one that is loading a module. */
const inbox: unknown[][] = [];
let busy: boolean | undefined;
let status: Status;
let socket: Socket | undefined;
let failures = 0;
/** One refusal may only be a node that is stopping. A page that has needed HTTP before does not wait for more. */
let refusalsToBear = 2;
let wasLive: boolean | undefined;
/** Reconnects while the link is down, and gives up on a silent link while it is up. */
let timer: ReturnType<typeof setTimeout>;

export function setStatus(next: Status): void {
  if (status === next) return;
  status = next;
  (page.$region ?? get(document, 'documentElement'))?.setAttribute('data-domcast', next);
  announce(page.$region ?? document, 'status', next);
}

function later(action: () => void, delay: number): void {
  clearTimeout(timer);
  timer = setTimeout(action, delay);
}

export function hangUp(code?: number): void {
  clearTimeout(timer);
  if (socket) {
    socket.onmessage = socket.onclose = null;
    socket.close(code);
  }
  socket = outbox.$socket = undefined;
  page.$connected = false;
}

function onLost(code = 0): void {
  hangUp();
  setStatus(code < RELOAD ? 'offline' : 'closed');
  if (code < RELOAD)
    later(connect, (Math.random() + 0.5) * Math.min(FIRST_RETRY_MS * 2 ** failures++, LONGEST_RETRY_MS));
  // A page that was just reloaded and still cannot connect would only reload again.
  else if (code === RELOAD && (wasLive || performance.navigation.type !== RELOADED)) page.$location.reload();
}

function onPing(): void {
  if (!socket?.readyState) return;
  socket.send(encode([page.$broken ? REPAIR : ACK, page.$applied]));
  if (outbox.$socket || !page.$adopted) return;
  // The first ping follows all that the page had missed.
  outbox.$socket = socket;
  outbox.$sent = failures = 0;
  wasLive = true;
  sendQueued();
  setStatus('live');
}

async function inflated(frame: unknown[]): Promise<unknown[]> {
  if (!extensions.$inflate) await runModule(window.DecompressionStream ? 'inflate' : 'inflate-by-hand');
  return extensions.$inflate?.(frame) ?? frame;
}

export async function receive(frame: unknown): Promise<void> {
  if (Array.isArray(frame)) inbox.push(frame);
  if (busy) return;
  busy = true;
  for (let next = inbox[0]; next; next = inbox[0]) {
    const whole = next.some(isDeflated) ? await inflated(next) : next;
    // A new socket has emptied the inbox meanwhile.
    if (next !== inbox[0]) continue;
    inbox.shift();
    if (whole.length) await apply(whole);
    else onPing();
  }
  busy = false;
}

/** While the server is down the module cannot load. A browser remembers that, so each try has an address of its own. */
function fallBack(): void {
  import(`${sibling('http.js')}#${failures}`).then((module) => module.default(connect)).catch(() => {});
}

/** `standIn` takes the place of a WebSocket. */
export function connect(standIn?: Socket): void {
  const expectMore = (): void => later(onLost, page.$heartbeatMs * SILENT_BEATS);
  hangUp();
  // The server sends again whatever the hello does not count.
  inbox.length = 0;
  if (standIn) refusalsToBear = 0;
  socket = standIn ?? new WebSocket(sibling('socket').replace('http', 'ws'));
  socket.binaryType = 'arraybuffer';
  socket.onopen = () => {
    expectMore();
    page.$connected = true;
    socket!.send(
      encode([
        VERSION,
        page.$key,
        page.$token,
        page.$location.href,
        page.$applied,
        outbox.$handled,
        !!page.$broken,
        // Another site's cookies are none of the server's business.
        page.$region ? '' : document.cookie,
      ] satisfies Hello),
    );
  };
  socket.onmessage = ({ data }) => {
    expectMore();
    try {
      receive(decode(data));
    } catch (error) {
      // Counted as applied, so that the snapshot does not bring the same command again.
      page.$applied++;
      page.$broken = true;
      reportFault(error);
      onLost();
    }
  };
  socket.onclose = ({ code }) => {
    if (!page.$connected && failures >= refusalsToBear) fallBack();
    onLost(code);
  };
  later(() => {
    expectMore();
    fallBack();
  }, UPGRADE_MS);
}

for (const type of ['online', 'visibilitychange', 'pageshow']) {
  listen(type, () => status === 'offline' && !document.hidden && connect());
}
listen('pagehide', ({ persisted }: PageTransitionEvent) => {
  hangUp(persisted ? undefined : LEFT);
  if (status !== 'closed') setStatus('offline');
});
