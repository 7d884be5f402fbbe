export {
  ElementLabel,
  type ElementLabelOptions,
  type ElementLabelRenderer,
  type ElementLabelStructure,
} from './label.ts';
export {
  ElementList,
  type ElementListOptions,
  type ElementListRenderer,
  type ElementListStructure,
  type ListRenderContext,
} from './list.ts';
export type { ListElementInfo } from './list-base.ts';
export { ElementListFree } from './list-free.ts';
export type { RenderContext } from './painter.ts';
export type { RowValues, TableRenderContext } from './row-painter.ts';
export type { ElementTableStructure } from './row-pattern.ts';
export { ElementTable, type ElementTableOptions, type ElementTableRenderer } from './table.ts';
export type { TableCellElementInfo } from './table-base.ts';
export { ElementTableFree } from './table-free.ts';
export { ElementTree, type ElementTreeOptions, type ElementTreeRenderer } from './tree.ts';
export type { ElementTreeStructure } from './tree-markup.ts';
export type { ElementTreeNode, ElementTreeNodeList, TreeRenderContext } from './tree-node.ts';
export { fillVariables } from './variables.ts';
