export { type ConfirmOptions, confirm } from './confirm.ts';
export { Grid, type GridData, type GridOptions } from './grid.ts';
export { Column, type LineData, type LineOptions, Panel, Row } from './line.ts';
export { SplitPane, type SplitPaneOptions } from './split-pane.ts';
export { type WindowBounds, WindowPane, type WindowPaneOptions } from './window-pane.ts';
