export { checkOrigins } from './address.ts';
export { listen, stop } from './listen.ts';
export { type Identify, Transport } from './transport.ts';
