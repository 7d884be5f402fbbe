import { statSync } from 'node:fs';
import type { SessionManager } from '../session/manager.ts';
import { devHooks, tellViewers } from './hooks.ts';
import { closeOnSignal } from './signals.ts';

const POLL_MS = 200;

/** Polling follows a file through the rename by which many editors save it, which `fs.watch` does not. */
function changeDetector(files: () => Iterable<string>): () => boolean {
  const stamps = new Map<string, string>();
  let lastPoll = Date.now();
  return () => {
    let changed = false;
    for (const path of files()) {
      const stats = statSync(path, { throwIfNoEntry: false });
      if (!stats) continue;
      const stamp = `${stats.mtimeMs} ${stats.size}`;
      // A file that has only just been read for the first time may have been saved since.
      if (stamps.has(path) ? stamps.get(path) !== stamp : stats.mtimeMs > lastPoll) changed = true;
      stamps.set(path, stamp);
    }
    lastPoll = Date.now();
    return changed;
  };
}

/** Follows saved templates and stylesheets, and saves state when a watcher restarts the process. Returns its stop. */
export function startDev(
  { context, registry }: SessionManager,
  stylesheets: Set<string>,
  close: () => Promise<void>,
): () => void {
  const templateChanged = changeDetector(() => context.templates.files());
  const stylesheetChanged = changeDetector(() => stylesheets);
  const documents = () => new Set([...registry.known.values()].map(({ live }) => live));

  function mountAgain(): void {
    try {
      for (const { route } of documents()) context.templates.check(route.template);
    } catch (error) {
      // The pages stay as they are until the template is mended.
      context.log.error({ err: error }, 'A saved template cannot be read.');
      for (const { mirror } of documents()) devHooks.failed(mirror, error);
      return;
    }
    context.log.info('A template was saved. Mounting the open pages again.');
    for (const { mirror } of documents()) tellViewers(mirror, 'mended');
    registry.endAll();
  }

  const timer = setInterval(() => {
    if (templateChanged()) mountAgain();
    if (stylesheetChanged()) for (const { mirror } of documents()) tellViewers(mirror, 'styles');
  }, POLL_MS).unref();

  const forget = closeOnSignal(close);
  return () => {
    clearInterval(timer);
    forget();
  };
}
