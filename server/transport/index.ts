export { checkOrigins } from './address.ts';
export { checkIdentify } from './identify.ts';
export { attach, listen, stop } from './listen.ts';
export { scriptPath } from './scripts.ts';
export { Transport } from './transport.ts';
