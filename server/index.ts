/// <reference lib="dom" preserve="true" />
/// <reference types="node" preserve="true" />

export { type App, type AppOptions, createApp, type Stats } from './app.ts';
export { type Backplane, diskBackplane, type Presence, type Topic, type TopicOptions } from './backplane/index.ts';
export { parseDocument } from './dom/index.ts';
export * from './elements/index.ts';
export { DomcastError } from './errors.ts';
export * from './forms/index.ts';
export type { Limits } from './limits.ts';
export {
  Asset,
  type AssetContent,
  type ChildWindow,
  type CookieOptions,
  type DownloadData,
  type DownloadOptions,
  type DragOptions,
  type Drop,
  draggable,
  dropTarget,
  type FirstResponse,
  type Invitation,
  type InviteOptions,
  type Measurement,
  type MeasureOptions,
  type Page,
  pageOf,
  type Room,
  type Session,
  type SortableOptions,
  sortable,
  type UploadedFile,
  type UploadOptions,
  type Visitor,
  type WaitOptions,
  type Watcher,
  type WindowOptions,
} from './session/index.ts';
export { serialize, type TemplateSource } from './templates/index.ts';
export { Timer, type TimerEvent, type TimerListener, type TimerOptions } from './timer/index.ts';
