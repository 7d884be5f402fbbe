/// <reference lib="dom" preserve="true" />
/// <reference types="node" preserve="true" />

export { type App, type AppOptions, createApp, type Stats } from './app.ts';
export { type Backplane, diskBackplane, type Presence, type Topic, type TopicOptions } from './backplane/index.ts';
export type { DevOptions } from './dev/latency.ts';
export { parseDocument } from './dom/index.ts';
export * from './elements/index.ts';
export { DomcastError } from './errors.ts';
export * from './features/index.ts';
export * from './forms/index.ts';
export type { Limits } from './limits.ts';
export type { CookieOptions, FirstResponse, Page, SharedPageOptions } from './pages/types.ts';
export { pageOf } from './session/live-document.ts';
export { serialize, type TemplateSource } from './templates/index.ts';
export { Timer, type TimerEvent, type TimerListener, type TimerOptions } from './timer/index.ts';
