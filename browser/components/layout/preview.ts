// Shows the result of a drag before the server knows of it.
// An animation overrides styles without touching an attribute: the tree stays the server's, and no update can disturb a drag.

const PENDING = 'data-domcast-pending';

interface Preview {
  animation: Animation;
  styles: Keyframe;
  /** Whether the server has been told of what is shown. */
  sent: boolean;
}

/** By the element that reports to the server. */
const previews = new WeakMap<Node, Preview>();

const answers = new MutationObserver((records) => {
  for (const { target } of records) {
    if (previews.get(target)?.sent && target instanceof Element && !target.hasAttribute(PENDING)) discard(target);
  }
});

/** Adds to what is still waiting for the server's answer. */
export function preview(reporter: Element, element: Element, changes: Keyframe): void {
  const styles = { ...previews.get(reporter)?.styles, ...changes };
  discard(reporter);
  previews.set(reporter, { animation: element.animate([styles, styles], { fill: 'forwards' }), styles, sent: false });
}

function discard(reporter: Element): void {
  previews.get(reporter)?.animation.cancel();
  previews.delete(reporter);
}

/** Tells the server. The preview stays until it has answered, however long the link is down. */
export function report(reporter: Element, type: string, detail?: object): void {
  const shown = previews.get(reporter);
  if (shown) shown.sent = true;
  answers.observe(reporter, { attributeFilter: [PENDING] });
  reporter.dispatchEvent(new CustomEvent(`domcast:${type}`, { detail }));
}
