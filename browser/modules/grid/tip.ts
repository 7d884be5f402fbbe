// One message beside a cell. It is a popover, so that nothing clips it.

import { listen } from '../../dom.ts';

const tip = Object.assign(document.createElement('div'), { className: 'domcast-grid-tip', popover: 'manual' });
tip.setAttribute('role', 'alert');
let anchor: Element | undefined;

function place(): void {
  if (!anchor) return;
  const { left, top, bottom } = anchor.getBoundingClientRect();
  const { clientWidth, clientHeight } = document.documentElement;
  const { offsetWidth, offsetHeight } = tip;
  // Above, since a typist has mostly gone on to the cell below.
  const wanted = top < offsetHeight ? bottom : top - offsetHeight;
  tip.style.left = `${Math.max(0, Math.min(left, clientWidth - offsetWidth))}px`;
  tip.style.top = `${Math.max(0, Math.min(wanted, clientHeight - offsetHeight))}px`;
}

export function hideTip(): void {
  anchor = undefined;
  tip.remove();
}

export function showTip(beside: Element, message: string): void {
  anchor = beside;
  tip.textContent = message;
  if (!tip.isConnected) document.body.append(tip);
  tip.togglePopover?.(true);
  place();
}

for (const type of ['scroll', 'resize']) listen(type, place);
