import { inspect } from 'node:util';
import type { Commands } from '../../protocol/modules.ts';
import { commandOperation, type Mirror } from '../mirror/index.ts';
import type { DevHooks } from '../session/context.ts';
import { findBadNesting } from './nesting.ts';

export function tellViewers(mirror: Mirror, ...args: Commands['dev']): void {
  for (const viewer of mirror.viewers) mirror.tell(viewer, commandOperation('dev', ...args));
}

export const devHooks: DevHooks = {
  failed: (mirror, error) => tellViewers(mirror, 'error', inspect(error)),

  served({ document, host }) {
    const nesting = findBadNesting(document);
    if (!nesting) return;
    host.log.warn(
      `HTML cannot express ${nesting}. The page is repaired once it connects, but is first shown otherwise.`,
    );
  },
};
