import type { Logger } from 'pino';
import type { Stop } from './backplane.ts';

/** Listeners by name. A name costs nothing once its last listener has gone. */
export class Listeners<Value = void> {
  readonly #byName = new Map<string, Set<(value: Value) => void>>();

  add(name: string, listener: (value: Value) => void): Stop {
    const listeners = this.#byName.get(name) ?? new Set();
    this.#byName.set(name, listeners.add(listener));
    return () => {
      if (listeners.delete(listener) && listeners.size === 0) this.#byName.delete(name);
    };
  }

  has(name: string): boolean {
    return this.#byName.has(name);
  }

  names(): string[] {
    return [...this.#byName.keys()];
  }

  emit(name: string, value: Value): void {
    for (const listener of this.#byName.get(name) ?? []) listener(value);
  }
}

const stopsBySignal = new WeakMap<AbortSignal, Set<Stop>>();

/**
 * Runs `stop` when the signal aborts, or now if it has. Returns a function that takes this back.
 * A signal gets one listener however often it is used: Node warns past ten, and adding each is linear.
 */
export function onAbort(signal: AbortSignal | undefined, stop: Stop): () => void {
  if (signal?.aborted) stop();
  if (!signal || signal.aborted) return () => {};
  const stops = stopsBySignal.get(signal) ?? watch(signal);
  stops.add(stop);
  return () => stops.delete(stop);
}

function watch(signal: AbortSignal): Set<Stop> {
  const stops = new Set<Stop>();
  stopsBySignal.set(signal, stops);
  const stopAll = () => {
    stopsBySignal.delete(signal);
    for (const stop of stops) stop();
  };
  signal.addEventListener('abort', stopAll, { once: true });
  return stops;
}

/** Runs application code, so that its failure reaches the log and nothing else. */
export function guarded(log: Logger, topic: string | undefined, call: () => unknown): void {
  const report = (err: unknown) => log.error({ err, topic }, 'A subscriber failed');
  try {
    const result = call();
    if (result instanceof Promise) result.catch(report);
  } catch (error) {
    report(error);
  }
}
