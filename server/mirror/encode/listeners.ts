import type { ListenerSpec } from '../../../protocol/operations.ts';
import { listenersOf } from '../../dom/index.ts';
import type { Features } from '../features.ts';

/** A target's listeners as the browser needs to know them. `features` learns what they call for. */
export function listenerSpecs(target: Node | Window, features: Features): ListenerSpec[] {
  return listenersOf(target).map(({ type, capture, preventDefault, stopPropagation, pace, keys }) => {
    features.watch(type);
    if (pace !== 0) features.use('pace');
    return keys
      ? [type, capture, preventDefault, stopPropagation, pace, keys]
      : [type, capture, preventDefault, stopPropagation, pace];
  });
}
