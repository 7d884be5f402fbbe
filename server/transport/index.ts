export { checkOrigins } from './address.ts';
export { attach, type HostServer } from './attach.ts';
export { checkIdentify } from './identify.ts';
export { checkKeepAlive, listen, stop } from './listen.ts';
export { scriptPath } from './scripts.ts';
export { Transport } from './transport.ts';
