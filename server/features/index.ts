// The list of features, and what each adds to the package's exports.

import type { Page } from '../pages/types.ts';
import { actions } from './actions.ts';
import { assets } from './assets/index.ts';
import { cookies } from './cookies.ts';
import { drag } from './drag.ts';
import { fallback } from './fallback/index.ts';
import { faults } from './faults.ts';
import { install } from './feature.ts';
import { files } from './files/index.ts';
import { flash } from './flash.ts';
import { grid } from './grid.ts';
import { measuring } from './measure.ts';
import { navigation } from './navigation.ts';
import { posts } from './posts/index.ts';
import { questions } from './questions.ts';
import type { Room, Session, Visitor } from './types.ts';
import { watching } from './watching/index.ts';
import { widgets } from './widgets.ts';
import { windows } from './windows.ts';

install(
  actions,
  assets,
  cookies,
  drag,
  faults,
  fallback,
  files,
  flash,
  grid,
  measuring,
  navigation,
  posts,
  questions,
  watching,
  widgets,
  windows,
);

export { Asset, type AssetContent } from './assets/asset.ts';
export { type DragOptions, type Drop, draggable, dropTarget, type SortableOptions, sortable } from './drag.ts';
export type { DownloadData, DownloadOptions, UploadedFile, UploadOptions } from './files/types.ts';
export { type EditableGridOptions, editableGrid, type GridEdit } from './grid.ts';
export type { Measurement, MeasureOptions } from './measure.ts';
export type { WaitOptions } from './questions.ts';
export type { Room, Session, Visitor } from './types.ts';
export { viewOf } from './views/layer.ts';
export type { Guard, GuardRequest, Layout, View } from './views/types.ts';
export type { Invitation, InviteOptions, Watcher } from './watching/audience.ts';
export type { ChildWindow, WindowOptions } from './windows.ts';

// With the features installed, the core's classes are what the public types describe.
declare module '../session/visit.ts' {
  interface Visit extends Visitor {}
}
declare module '../session/session.ts' {
  interface SessionVisit extends Omit<Session, keyof Visitor> {}
}
declare module '../session/room.ts' {
  interface SharedRoom extends Omit<Room, keyof Page> {}
}
