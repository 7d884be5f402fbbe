export { devBackplane, devLogger } from './defaults.ts';
export { devHooks } from './hooks.ts';
export { startDev } from './start.ts';
