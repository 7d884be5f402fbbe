import type { ControlValue } from './controls.ts';
import type { Id, IdRuns, NodeSpec } from './nodes.ts';
import type { Frame, Operands, WATCH } from './operations.ts';

/** The attribute of the script element that holds a `Boot` as JSON. */
export const BOOT_ATTRIBUTE = 'data-domcast-boot';

/** What ties a page to one session, and the limits that the script keeps to. */
export type Settings = [token: string, heartbeatMs: number, messageBytes: number, eventsPerSecond: number];

/** All that the script needs to adopt the served page, before any socket is open. */
export type Boot = [
  settings: Settings,
  watched: Operands[typeof WATCH][],
  hash: number | null,
  ids: IdRuns,
  frame: Frame,
];

/** The arguments of the `repair` module. */
export type Snapshot = [
  children: NodeSpec[],
  ids: IdRuns,
  values: [control: Id, value: ControlValue][],
  /** For a page that could not be adopted: what a parser makes of the served markup. Anything else is foreign. */
  served: NodeSpec[] | null,
  /** Present when this is a new session, whose ids have nothing to do with the old ones. */
  settings: Settings | null,
];

/** What a tab keeps while it reloads for a new version: enough to ask for its saved state. */
export type Carried = [key: string, token: string];

/** `history.state` outlasts a reload, and is that one tab's alone. */
export type CarryingState = { domcastTab?: Carried };

/** Where in `sessionStorage` an embedded region's `Carried` waits for the page around it to be loaded again. */
export const carriedName = (url: string): string => `domcast:${url}`;
