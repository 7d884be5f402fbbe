export { checkOrigins } from './address.ts';
export { listen, stop } from './listen.ts';
export { scriptPath } from './scripts.ts';
export { Transport } from './transport.ts';
