// A node counts as running while its lease is in the backplane. Its sessions and rooms move only once that has gone.

import { digestOf, encodeData, type Guard } from '../backplane/index.ts';
import type { AppContext } from '../session/context.ts';
import type { Tunnel } from './tunnel.ts';

export const LEASE_MS = 5000;
const RENEW_MS = 1000;
/** A node stops relying on its lease this long before the others can find it gone. */
const MARGIN_MS = 1000;
const TICK_MS = 250;

const keyOf = (node: string): string => `node:${node}`;

/** This node's lease, and what it knows of the others'. */
export class Lease {
  /** Called often, and after each renewal. */
  onTick = (): void => {};
  /** Lets the store check that the present term has not ended. */
  guard: Guard | undefined;
  readonly #context: AppContext;
  readonly #timer = setInterval(() => this.#tick(), TICK_MS).unref();
  #term = 0;
  #renewedAt = -Infinity;
  #outages = 0;
  #patientUntil = 0;
  #renewing: Promise<void> | undefined;

  constructor(context: AppContext) {
    this.#context = context;
    this.#tick();
  }

  /** Names an unbroken stretch of the lease. Undefined while it may have run out, or the store may have lost it. */
  get term(): number | undefined {
    const isFresh = performance.now() - this.#renewedAt < LEASE_MS - MARGIN_MS;
    return isFresh && this.#outages === this.#context.hub.outages ? this.#term : undefined;
  }

  /** Whatever broke this node's lease may have broken the others', and they get the time to renew theirs. */
  get isPatient(): boolean {
    return performance.now() < this.#patientUntil;
  }

  /** Resolves to the term, after a renewal if one is needed. Rejects in an outage. */
  async hold(): Promise<number> {
    while (this.term === undefined) await this.#renew();
    return this.#term;
  }

  /** Whether `node` is another node, and still running. Rejects in an outage. */
  async isRunning(node: string): Promise<boolean> {
    if (node === this.#context.node) return false;
    if (await this.#context.hub.loadState(keyOf(node))) return true;
    await this.hold();
    return this.isPatient;
  }

  /** Breaks a tunnel as soon as the node at its other end has gone. */
  watch(node: string, tunnel: Tunnel): Tunnel {
    const check = async (): Promise<void> => {
      if (!(await this.isRunning(node)) && tunnel.isQuiet) throw new Error('The other node has stopped.');
    };
    const timer = setInterval(() => tunnel.isQuiet && check().catch((error) => tunnel.destroy(error)), TICK_MS).unref();
    return tunnel.on('close', () => clearInterval(timer));
  }

  async release(): Promise<void> {
    const { hub, node } = this.#context;
    clearInterval(this.#timer);
    // If this fails, the lease runs out by itself.
    await hub.deleteState(keyOf(node)).catch(() => {});
  }

  #tick(): void {
    // The backplane logs its own outages.
    if (this.term === undefined || performance.now() - this.#renewedAt >= RENEW_MS) this.#renew().catch(() => {});
    this.onTick();
  }

  #renew(): Promise<void> {
    this.#renewing ??= this.#store().finally(() => {
      this.#renewing = undefined;
    });
    return this.#renewing;
  }

  async #store(): Promise<void> {
    const { hub, node } = this.#context;
    const askedAt = performance.now();
    const key = keyOf(node);
    const isKept = this.term !== undefined && (await hub.renewState(key, LEASE_MS)) && this.term !== undefined;
    if (!isKept) {
      this.#renewedAt = -Infinity;
      const bytes = encodeData(++this.#term);
      await hub.saveState(key, bytes, LEASE_MS);
      this.guard = { key, digest: digestOf(bytes) };
      if (this.#term > 1) this.#patientUntil = performance.now() + LEASE_MS;
    }
    this.#renewedAt = askedAt;
    this.#outages = hub.outages;
    this.onTick();
  }
}
