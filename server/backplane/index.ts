export type { Backplane } from './backplane.ts';
export { Budget } from './budget.ts';
export { decodeData, encodeData } from './data.ts';
export { diskBackplane } from './disk/index.ts';
export { Hub } from './hub.ts';
export { memoryBackplane } from './memory.ts';
export { type Keeper, SavedState, type StateContext } from './saved-state.ts';
export type { Presence, Topic, TopicOptions } from './topic.ts';
