import { page } from './core.ts';

/** The application's origin, which for an embedded region may not be the document's. */
export const originOf = (): string => new URL(page.$location.href).origin;
