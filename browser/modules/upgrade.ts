// Runs in a page whose script is of an older version, so it uses nothing that the script lends.

/** Reloads, and leaves the next script what it needs to ask for this tab's saved state. */
export default function upgrade(...args: unknown[]): void {
  // A page that embeds a region is not ours to reload. And if the last reload brought the old script, so would another.
  if (!document.documentElement.hasAttribute('data-domcast') || history.state?.domcastTab) return;
  // Version 1 passes an argument of its own first.
  history.replaceState({ ...history.state, domcastTab: args.slice(-2) }, '');
  location.reload();
}
