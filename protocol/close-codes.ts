// Why a socket closed. The script reconnects after every code below RELOAD.

/** From the browser itself, as it leaves a page. */
export const GOING_AWAY = 1001;
/** WebSocket's own two, for a close that gave no reason and for a link that broke. */
export const NO_CODE = 1005;
export const BROKEN = 1006;
/** The server is stopping. */
export const RESTARTING = 1012;
/** The server is full, or a mount failed or took too long. */
export const TRY_LATER = 1013;
/** No hello came in time, two heartbeats were missed, or a newer socket took this one's place. */
export const SILENT = 4000;
/** Only a page load can go on: the protocol or the user has changed, or the server now refuses this page. */
export const RELOAD = 4100;
/** The application closed the session. */
export const ENDED = 4101;
/** From the browser: the visitor has left the page for good. */
export const LEFT = 4102;
/** A message did not have the shape that the protocol gives it. */
export const MALFORMED = 4103;
/** Messages came faster than `limits.eventsPerSecond`. */
export const TOO_FAST = 4104;
