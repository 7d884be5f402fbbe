// Loaded once the server moves a node.

import { extensions, placeFor } from './shared/core.ts';
import { moveNode } from './shared/move-node.ts';

extensions.$move ??= (item) => moveNode(item.node, ...placeFor(item));
