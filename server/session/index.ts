export { Asset, type AssetContent, findAsset } from './asset.ts';
export type { Endpoint } from './connection.ts';
export type { Context, DevHooks } from './context.ts';
export { type DragOptions, type Drop, draggable, dropTarget, type SortableOptions, sortable } from './drag.ts';
export { hrefFrom } from './href.ts';
export { newId } from './ids.ts';
export { checkPath, type Match, type Route, Routes } from './routes.ts';
export { Sessions } from './sessions.ts';
export { pageOf } from './stage.ts';
export { redeemTicket, type TicketKind } from './tickets.ts';
export type {
  Awaitable,
  ChildWindow,
  CookieOptions,
  DownloadData,
  DownloadOptions,
  FirstResponse,
  Measurement,
  MeasureOptions,
  Page,
  Room,
  Session,
  UploadedFile,
  UploadOptions,
  Visitor,
  WaitOptions,
  WindowOptions,
} from './types.ts';
export type { Arrival } from './visit.ts';
export { INVITATION } from './watching/invitations.ts';
export type { Invitation, InviteOptions, Watcher } from './watching/types.ts';
