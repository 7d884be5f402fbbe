export { Asset, type AssetContent, findAsset } from '../features/assets/asset.ts';
export {
  type DragOptions,
  type Drop,
  draggable,
  dropTarget,
  type SortableOptions,
  sortable,
} from '../features/drag.ts';
export { redeemTicket, type TicketKind } from '../features/files/tickets.ts';
export { INVITATION } from '../features/watching/invitations.ts';
export type { Invitation, InviteOptions, Watcher } from '../features/watching/types.ts';
export { hrefFrom } from '../pages/href.ts';
export { checkPath, type Match, type Route, Routes } from '../pages/routes.ts';
export type { Endpoint } from './connection.ts';
export type { Context, DevHooks } from './context.ts';
export { newId } from './ids.ts';
export { pageOf } from './live-document.ts';
export { Sessions } from './sessions.ts';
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
