export { checkOrigins } from './address.ts';
export { listen, stop } from './listen.ts';
export { Transport } from './transport.ts';
export { scriptPath } from './scripts.ts';
