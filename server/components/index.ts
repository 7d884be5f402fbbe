export { ComboBox } from './combo/combo-box.ts';
export type { Choice, ComboBoxOptions } from './combo/types.ts';
export { Component, type ComponentEvent, type ComponentOptions } from './component.ts';
export { type Identifier, parseIdentifier } from './identifier.ts';
export * from './layout/index.ts';
export type { Length } from './style.ts';
export { ArrayTableModel } from './table/array-model.ts';
export { DataTable } from './table/data-table.ts';
export type { TableChange, TableModel, TableQuery, TableSource } from './table/model.ts';
export type {
  CellRenderer,
  DataTableOptions,
  HeaderRenderer,
  TableArrangement,
  TableCell,
  TableColumn,
  TableFilter,
  TableSort,
  TypeRenderers,
} from './table/types.ts';
export type { TreeChange, TreeModel, TreePath } from './tree/model.ts';
export { MutableTreeModel, type TreeNode, type TreeNodeInit } from './tree/mutable-model.ts';
export { Tree } from './tree/tree.ts';
export type { TreeOptions, TreeRenderer } from './tree/types.ts';
