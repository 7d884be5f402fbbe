// Makes a socket on this machine feel like one across a network.

import { DomcastError } from '../errors.ts';
import type { Link } from '../mirror/index.ts';
import type { Endpoint } from '../session/connection.ts';

export interface DevOptions {
  /** Holds each message on a page's socket for this long, in each direction. Default: 0. */
  latencyMs?: number | undefined;
}

/** A round trip stays well within the heartbeat's default. */
const LONGEST_MS = 5000;

/** The latency that the `dev` option asks for. */
export function checkLatency(dev: boolean | DevOptions | undefined): number {
  if (typeof dev !== 'object' || dev === null) return 0;
  const { latencyMs = 0, ...others } = dev;
  const [unknown] = Object.keys(others);
  if (unknown) throw new DomcastError('OPTION_INVALID', `dev has no option "${unknown}". It has latencyMs.`);
  if (Number.isInteger(latencyMs) && latencyMs >= 0 && latencyMs <= LONGEST_MS) return latencyMs;
  throw new DomcastError(
    'OPTION_INVALID',
    `dev.latencyMs is ${latencyMs}. Give a whole number of milliseconds from 0 to ${LONGEST_MS}.`,
  );
}

/** Puts a delay between a socket and the endpoint that `accept` makes for it. Timers of one length keep their order. */
export function withLatency(ms: number, link: Link, accept: (link: Link) => Endpoint): Endpoint {
  const later = (action: () => void): void => void setTimeout(action, ms).unref();
  const unsent: Uint8Array[] = [];
  const sendFirst = (count: number): void => {
    for (const bytes of unsent.splice(0, count)) link.write(bytes);
  };
  const endpoint = accept({
    write(bytes) {
      unsent.push(bytes);
      later(() => sendFirst(1));
    },
    // At once, or a closing app would be gone before its last frames had left.
    close(code) {
      sendFirst(Infinity);
      link.close(code);
    },
    get buffered() {
      return link.buffered;
    },
  });
  return {
    onMessage: (bytes) => later(() => endpoint.onMessage(bytes)),
    onClose: (code) => later(() => endpoint.onClose(code)),
    onViolation: (reason) => endpoint.onViolation(reason),
    close: (code) => endpoint.close(code),
  };
}
