// Loaded once another script has moved, wrapped or replaced one of the server's nodes, or changed its classes or style.

export { startOthers as default } from './others/shared-tree.ts';
