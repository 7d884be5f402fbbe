/** Where on the window a copy of the script lends its core. The script and its modules share a folder and a query. */
export const coreKey = (source: URL): symbol => Symbol.for(new URL(`core${source.search}`, source).href);
