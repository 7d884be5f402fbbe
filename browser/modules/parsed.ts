// Makes the elements that come after the first page as the parser would have made them.

import type { Core } from '../core.ts';
import { makeAsParsed } from './shared/as-parsed.ts';

export default function start(core: Core): void {
  core.extensions.prepare = (root) => core.eachBelow(root, (item) => makeAsParsed(core, item));
}
