// A click or a key in a control belongs to that control, and not to the component around it.

const CONTROL =
  'a[href], area[href], button, input, select, textarea, label, summary, audio[controls], video[controls], ' +
  '[contenteditable]:not([contenteditable=false i]), [tabindex], [role=button], [role=link], [role=checkbox], [role=switch]';

/** What a designer's pattern has in these places is the component's own, whatever element it is. */
const PART = '[role=row], [role=gridcell], [role=columnheader], [role=rowheader], [role=treeitem], .domcast-node';

/** Whether an event's target is in a control of its own, below `container`. Any custom element may be one. */
export function isInControl(target: Element, container: Element): boolean {
  let found = false;
  for (let at: Element | null = target; at && at !== container; at = at.parentElement) {
    // A tree's handle and icon are the tree's, with all that is in them.
    if (at.matches('.domcast-handle, .domcast-icon')) found = false;
    else found ||= (at.localName.includes('-') || at.matches(CONTROL)) && !at.matches(PART);
  }
  return found;
}
