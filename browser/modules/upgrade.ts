// Runs in a page whose script is of an older version, so it uses nothing that the script lends.

import { carriedName } from '../../protocol/start.ts';

/** Reloads, and leaves the next script what it needs to ask for this tab's saved state. */
export default function upgrade(...args: unknown[]): void {
  // Version 1 passes an argument of its own first.
  const [url, ...carried] = args.slice(-3);
  // A page that embeds a region is not ours to reload, nor is its history ours to write.
  if (!document.documentElement.hasAttribute('data-domcast')) {
    sessionStorage.setItem(carriedName(`${url}`), JSON.stringify(carried));
    return;
  }
  // If the last reload brought the old script, so would another.
  if (history.state?.domcastTab) return;
  history.replaceState({ ...history.state, domcastTab: carried }, '');
  location.reload();
}
