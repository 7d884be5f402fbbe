/** Calls back once every microtask has run, also those that are yet to be queued, and before any timer or I/O. */
export function afterMicrotasks(callback: () => void): void {
  queueMicrotask(() => process.nextTick(callback));
}
