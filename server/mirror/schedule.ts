interface Flushable {
  scheduled: boolean;
  flush(): void;
  readonly host: { fail(error: unknown): void };
}

let due: Flushable[] = [];

function flushAll(): void {
  const mirrors = due;
  due = [];
  for (const mirror of mirrors) {
    try {
      mirror.flush();
    } catch (error) {
      mirror.host.fail(error);
    }
    mirror.scheduled = false;
  }
}

/** Flushes a mirror at the end of this turn of the event loop. One callback serves all mirrors. */
export function schedule(mirror: Flushable): void {
  if (mirror.scheduled) return;
  mirror.scheduled = true;
  if (due.push(mirror) === 1) setImmediate(flushAll);
}
