import { type Message, NOTE, QUEUE_LIMIT } from '../protocol/messages.ts';
import type { Notes } from '../protocol/modules.ts';
import { encode } from './codec.ts';
import { announce, call } from './dom.ts';
import { page } from './page.ts';

/** What the script uses of a WebSocket, and so what a stand-in must have. */
export interface Socket extends Pick<WebSocket, 'binaryType' | 'close'> {
  readonly readyState: number;
  onopen: ((event: Event) => void) | null;
  onmessage: ((event: MessageEvent) => void) | null;
  onclose: ((event: CloseEvent) => void) | null;
  send(bytes: Uint8Array<ArrayBuffer>): void;
}

/** A message, its event's target, and for each of its values the one that was reported before it. */
export type Queued = [bytes: Uint8Array<ArrayBuffer>, target?: EventTarget, replaced?: (string | undefined)[]];

/** The numbered messages that the server has not handled yet, oldest first. */
export const outbox: {
  $queue: Queued[];
  /** How many messages came before the queue. */
  $handled: number;
  /** How many of those the latest frame answered. */
  $answered: number;
  /** How many of the queue were sent on the latest socket that was live. */
  $sent: number;
  /** The session has ended, and has handled none of the queue. */
  $hadFarewell?: boolean;
  /** Set while the link is live. */
  $socket?: Socket;
} = { $queue: [], $handled: 0, $answered: 0, $sent: 0 };

/** This much of a burst and one second's worth in flight stay within the server's burst, however they bunch up. */
const BURST_MS = 3500;

const pendingCounts = new WeakMap<EventTarget, number>();
/** When the messages sent so far would have been sent at the steady rate. */
let clock = -BURST_MS;
let timer: ReturnType<typeof setTimeout>;

export function markPending(target: EventTarget | undefined, change: number): void {
  if (!(target instanceof Element)) return;
  const count = Math.max(0, (pendingCounts.get(target) ?? 0) + change);
  pendingCounts.set(target, count);
  call(target, 'toggleAttribute', 'data-domcast-pending', count > 0);
}

/** Sends what it may of the queue. */
export function sendQueued(): void {
  const rate = page.$eventsPerSecond;
  clearTimeout(timer);
  while (outbox.$socket && outbox.$sent < Math.min(outbox.$queue.length, rate)) {
    const now = performance.now();
    if (clock > now) {
      timer = setTimeout(sendQueued, clock - now);
      return;
    }
    clock = Math.max(clock, now - BURST_MS) + 1000 / rate;
    outbox.$socket.send(outbox.$queue[outbox.$sent++]![0]);
  }
}

/** Queues a message, or tells the page why it cannot. */
export function post(message: Message, target?: EventTarget, replaced?: Queued[2]): boolean {
  const bytes = encode(message);
  const isFull = !outbox.$socket && outbox.$queue.length >= QUEUE_LIMIT;
  const fault = bytes.length > page.$messageBytes ? 'too-large' : isFull && 'queue-full';
  if (fault) {
    announce(target ?? document, 'error', fault);
  } else {
    outbox.$queue.push([bytes, target, replaced]);
    sendQueued();
    markPending(target, 1);
  }
  return !fault;
}

/** Sends the server a note, which arrives once and in order with the events. */
export const note = <Name extends keyof Notes>(name: Name, items: Notes[Name]): boolean =>
  post([NOTE, page.$applied, name, JSON.stringify(items)]);

/** The server has handled `count` more messages. */
export function settle(count: number): void {
  outbox.$handled += count;
  outbox.$answered = count;
  outbox.$sent = Math.max(0, outbox.$sent - count);
  for (const [, target] of outbox.$queue.splice(0, count)) markPending(target, -1);
}
