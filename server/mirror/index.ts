export { type Counters, newCounters } from './counters.ts';
export { Mirror, type MirrorHost } from './mirror.ts';
export { operation, pack } from './operations.ts';
export { readHello, readMessage } from './read-message.ts';
export { catchUp, receive } from './receive.ts';
export { schedule } from './schedule.ts';
export type { SnapshotOptions } from './snapshot.ts';
export { type Link, type Onlooker, Viewer } from './viewer.ts';
