// What the server and each of the script's on-demand modules say to each other.

import type { Objection } from './cells/fields.ts';
import type { FileSpec } from './controls.ts';
import type { Id } from './nodes.ts';
import type { Carried, Snapshot } from './start.ts';

/** Names one question of the server's, so that its answer can find it. */
export type Question = string;

/** By module, which is a file in `browser/modules`: the arguments of its default export. With none, it only starts. */
export interface Commands {
  actions: [];
  'custom-controls': [];
  dev: [action: 'error', stack: string] | [action: 'styles' | 'mended'];
  document:
    | [action: 'redirect' | 'cookie', text: string]
    | [action: 'fetch', address: string, ticket: string, question: Question]
    | [action: 'flash', text: string, hidden: boolean];
  drag: [];
  dropzone: [];
  'event-data': [];
  files:
    | [action: 'take', question: Question, input: Id]
    | [action: 'send', batch: Question, index: number, ticket: string, address: string]
    | [action: 'cancel', ticket: string]
    | [action: 'save', address: string, name: string];
  /** The answer to a batch of edits. */
  grid: [] | [batch: number, objections: Objection[]];
  'listener-options': [];
  measure: [question: Question, element: Id, lengths: readonly string[]];
  navigation:
    | []
    | [action: 'history' | 'load', path: string, replace: boolean, movesSeen: number]
    | [action: 'leave']
    | [action: 'enter', movesSeen: number, outlet: Id]
    | [action: 'drawn', movesSeen: number];
  pace: [];
  parsed: [];
  repair: Snapshot;
  /** With `PropertyWrites` as JSON. */
  state: [] | [properties: string];
  styled: [];
  transfer: [];
  upgrade: [url: string, ...Carried];
  watching: [];
  widgets: [] | [action: 'call', question: Question, element: Id, name: string, json: string, timeoutMs: number];
  windows:
    | [action: 'open', window: string, path: string, features: string]
    | [action: 'retitle', window: string, title: string]
    | [action: 'raise' | 'lower' | 'close', window: string];
}

/** A module that a page can start with no arguments. An `Asset`'s is named by its content. */
export type StandingModule =
  { [Name in keyof Commands]: [] extends Commands[Name] ? Name : never }[keyof Commands] | `assets/${string}`;

/** A module's name, then its arguments. */
export type Command =
  { [Name in keyof Commands]: [module: Name, ...args: Commands[Name]] }[keyof Commands] | [module: StandingModule];

/** What a module answers to its question. */
export interface Answers {
  /** The status of the request for a cookie, or 0. */
  document: number;
  files: FileSpec[];
  /** The box, the scroll position and size, the viewport, then each length. */
  measure: number[];
  widgets: unknown;
}

/** Why a question has no answer. */
export type Refusal =
  'ELEMENT_GONE' | 'ANSWER_INVALID' | 'LENGTH_INVALID' | 'WIDGET_FAILED' | 'WIDGET_FUNCTION_MISSING';

/** What the script and its modules tell the server, by name. A note crosses as JSON. */
export interface Notes {
  answer: [question: Question, refusal: null, value?: unknown] | [question: Question, refusal: Refusal, detail: string];
  fault: [text: string];
  link: [path: string, replace: boolean];
  moved: [path: string, moves: number];
  scrolled: [element: Id, left: number, top: number];
  unsent: [ticket: string, status: number];
  window: [window: string, state: 'open' | 'blocked' | 'closed'];
}

type Unchecked<Items> = { [Index in keyof Items]: unknown };

/** A note as the server receives it. Any browser can send anything, so each item has to be checked. */
export type ReceivedNote<Name extends keyof Notes> = Partial<Unchecked<Notes[Name]>>;
