const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

const closers = new Set<() => Promise<void>>();

/** An application that listens for the signal itself decides when the process ends. Otherwise it ends as it would have. */
async function onSignal(signal: NodeJS.Signals): Promise<void> {
  if (process.listeners(signal).some((listener) => listener !== onSignal)) return;
  await Promise.allSettled([...closers].map((close) => close()));
  process.exit(signal === 'SIGINT' ? 130 : 143);
}

/** Has `close` run before a signal ends the process. Returns what takes that back. */
export function closeOnSignal(close: () => Promise<void>): () => void {
  if (closers.size === 0) for (const signal of SIGNALS) process.on(signal, onSignal);
  closers.add(close);
  return () => {
    closers.delete(close);
    if (closers.size === 0) for (const signal of SIGNALS) process.off(signal, onSignal);
  };
}
