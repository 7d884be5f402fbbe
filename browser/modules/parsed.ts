// Makes the elements that come after the first page as the parser would have made them.

import { makeAsParsed } from './shared/as-parsed.ts';
import { eachBelow, extensions } from './shared/core.ts';

extensions.$prepare = (root) => eachBelow(root, makeAsParsed);
