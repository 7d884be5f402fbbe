// Runs in a page whose script is of an older version, so it uses nothing that the script lends.

import { carriedName } from '../../protocol/start.ts';

/** Reloads, and leaves the next script what it needs to ask for this tab's saved state. */
export default function upgrade(...args: unknown[]): void {
  // Version 1 passes an argument of its own first.
  const carried = args.slice(-2);
  const name = carriedName(location.href);
  // A page that embeds a region is not ours to reload. And if the last reload brought the old script, so would another.
  if (!document.documentElement.hasAttribute('data-domcast') || sessionStorage.getItem(name)) return;
  sessionStorage.setItem(name, JSON.stringify(carried));
  location.reload();
}
