export type { Backplane, Guard } from './backplane.ts';
export { Budget } from './budget.ts';
export { decodeData, digestOf, encodeData } from './data.ts';
export { diskBackplane } from './disk/index.ts';
export { Hub } from './hub.ts';
export { memoryBackplane } from './memory.ts';
export { Queues } from './queues.ts';
export { type Fence, holderOf, type Keeper, SavedState, type StateContext } from './saved-state.ts';
export type { Presence, Topic, TopicOptions } from './topic.ts';
