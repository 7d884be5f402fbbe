import type { ControlValue } from './controls.ts';
import type { Id } from './nodes.ts';

/** The first message on a socket. Its first item stays the version in every version. */
export type Hello = [
  version: number,
  /** Made by the script, and held only in its memory. */
  key: string,
  token: string,
  url: string,
  framesApplied: number,
  messagesHandled: number,
  needsRepair: boolean,
  /** `document.cookie`, which tells the server which of the request's cookies are HttpOnly. */
  cookie: string,
];

export const ACK = 0;
export const REPAIR = 1;
export const VALUES = 2;
export const EVENT = 3;
export const NOTE = 4;

/** `typed` is false for a value that the script only found, with no sign that the user gave it. */
export type ValueReport = [control: Id, value: ControlValue, typed: boolean];

/** The selection of the field that last had the focus. */
export type Caret = [] | [field: Id, start: number, end: number];

/** In an event's JSON, a node is an object that has its id under this key. */
export const NODE_KEY = 'domcast:node';

export type EventReport = [
  target: Id,
  type: string,
  bubbles: boolean,
  pace: number,
  activeElement: Id,
  caret: Caret,
  /** The fields that `WATCH` named, in its order. `submitter` and `relatedTarget` are ids, and any object is JSON in an array. */
  fields: unknown[],
];

/** Both sides number `VALUES`, `EVENT` and `NOTE` by counting them. The script sends them until they are handled. */
export type Message =
  | [kind: typeof ACK, framesApplied: number]
  | [kind: typeof REPAIR, framesApplied: number]
  | [kind: typeof VALUES, framesApplied: number, values: ValueReport[]]
  | [kind: typeof EVENT, framesApplied: number, values: ValueReport[], event: EventReport]
  | [kind: typeof NOTE, framesApplied: number, name: string, json: string];

export type InputMessage = Extract<Message, { 0: typeof VALUES | typeof EVENT }>;

/** How long input that no listener wants may wait before it is sent. */
export const SYNC_MS = 150;

/** How many numbered messages the script keeps while they cannot be sent. */
export const QUEUE_LIMIT = 1000;

/** The field in which the `transfer` module gives a paste or a drop its texts, as pairs of a media type and a text. */
export const TRANSFER_FIELD = 'domcastTexts';
