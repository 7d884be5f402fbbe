/** Raised whenever an old script could misread a new server, or the other way round. */
export const VERSION = 2;
