import { DomcastError } from './errors.ts';

/** The bounds that keep one visitor from costing the others anything. docs/limits.md says what happens past each. */
export interface Limits {
  /** The largest message that a browser may send. */
  messageBytes: number;
  /** The steady rate of messages from one browser. A burst may hold five times as many. */
  eventsPerSecond: number;
  /** Sessions of every kind, on this node. */
  sessions: number;
  /** Pages that were served and have not connected yet. */
  pendingSessions: number;
  /** How long a served page may take to connect. */
  pendingMs: number;
  /** How long a mount may take. */
  mountMs: number;
  /** The time between heartbeats. Two missed ones count as a lost connection. */
  heartbeatMs: number;
  /** How long a session waits for its browser to come back. */
  resumeMs: number;
  /** How far a browser may fall behind before it gets a snapshot instead. */
  replayBytes: number;
  /** The size of one saved state. */
  stateBytes: number;
  /** How long a saved state outlasts its session. */
  stateMs: number;
  /** The size of one uploaded file. */
  uploadBytes: number;
  /** The size of one template or parsed document. */
  templateBytes: number;
  /** How deeply a template's elements may nest. */
  depth: number;
  /** The total that a document's XML entities may expand to. */
  entityBytes: number;
}

const KiB = 1024;
const MiB = 1024 * KiB;
/** Node fires a longer timer at once. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;

export const defaultLimits: Readonly<Limits> = {
  messageBytes: MiB,
  eventsPerSecond: 200,
  sessions: 100_000,
  pendingSessions: 1000,
  pendingMs: 30_000,
  mountMs: 10_000,
  heartbeatMs: 25_000,
  resumeMs: 5 * 60_000,
  replayBytes: 256 * KiB,
  stateBytes: MiB,
  stateMs: 24 * 60 * 60_000,
  uploadBytes: 32 * MiB,
  templateBytes: 16 * MiB,
  depth: 512,
  entityBytes: MiB,
};

const UNTIMED = new Set(['stateMs', 'uploadBytes']);

export function resolveLimits(given: Partial<Limits> = {}): Limits {
  const chosen = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of chosen) {
    if (!Object.hasOwn(defaultLimits, name)) {
      const known = Object.keys(defaultLimits).join(', ');
      throw new DomcastError('OPTION_INVALID', `There is no limit named "${name}". The limits are ${known}.`);
    }
    const largest = UNTIMED.has(name) ? Number.MAX_SAFE_INTEGER : LONGEST_TIMER_MS;
    if (!Number.isInteger(value) || value < 1 || value > largest) {
      throw new DomcastError('OPTION_INVALID', `limits.${name} is ${value}. Give a whole number from 1 to ${largest}.`);
    }
  }
  return { ...defaultLimits, ...Object.fromEntries(chosen) };
}
