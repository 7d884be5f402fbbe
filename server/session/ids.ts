import { randomBytes } from 'node:crypto';

/** Tells one thing from the others of its kind. */
export const newId = (): string => randomBytes(6).toString('base64url');

/** 144 bits, for a name that must not be guessed. */
export const newSecret = (): string => randomBytes(18).toString('base64url');
