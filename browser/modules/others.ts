// Loaded once another script has moved, wrapped or replaced one of the server's nodes, or changed its classes or style.

import { startOthers } from './others/shared-tree.ts';

startOthers();
