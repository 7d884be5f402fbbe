// Takes in the control values that a browser reports.

import type { ValueReport } from '../../../protocol/messages.ts';
import { borrowControls, idOf, isElement } from '../../dom/index.ts';
import { controlValue, isLocked, sameValue, takeValue } from '../control-values.ts';
import { editedHosts } from '../editable.ts';
import type { Mirror } from '../mirror.ts';
import { isEditable } from '../opaque.ts';
import type { Viewer } from '../viewer/viewer.ts';

function muted<T>(mirror: Mirror, action: () => T): T {
  mirror.muted = true;
  try {
    return action();
  } finally {
    mirror.muted = false;
  }
}

/** Returns the controls whose values were refused. */
function takeReports(mirror: Mirror, viewer: Viewer, applied: number, reports: ValueReport[]): Element[] {
  const refused: Element[] = [];
  for (const [id, value, typed] of reports) {
    const control = mirror.table.find(id);
    if (!isElement(control) || !control.isConnected) continue;
    // The user did not give this value, and the browser had yet to apply a newer one.
    if (!typed && (viewer.written?.get(control) ?? 0) > applied) continue;
    if (!mirror.host.shared && isEditable(control)) editedHosts.add(control);
    if (sameValue(controlValue(control), value)) continue;
    if (isLocked(control) || !takeValue(control, value, mirror.table)) refused.push(control);
    else if (mirror.followers) for (const follower of mirror.followers) follower.controlChanged(control);
  }
  return [...new Set(refused)];
}

export function takeValues(mirror: Mirror, viewer: Viewer, applied: number, reports: ValueReport[]): void {
  const refused = muted(mirror, () => takeReports(mirror, viewer, applied, reports));
  for (const control of refused) mirror.correct(viewer, control);
}

/**
 * On a shared page, gives the controls one viewer's own values for as long as `action` runs, and keeps those that
 * differ from what everyone sees for that viewer's next event.
 */
export function withOwnValues(
  mirror: Mirror,
  viewer: Viewer,
  applied: number,
  reports: ValueReport[],
  action: () => void,
): void {
  viewer.own ??= new Map();
  const { own } = viewer;
  for (const control of own.keys()) if (idOf(control) === 0) own.delete(control);
  const controls = new Set([...own.keys(), ...reports.map(([id]) => mirror.table.find(id))].filter(isElement));
  const common = new Map([...controls].map((control) => [control, controlValue(control)]));
  const texts = [...controls].filter(isEditable).map((host) => ({ host, children: [...host.childNodes] }));

  let refused: Element[] = [];
  const giveBack = muted(mirror, () =>
    borrowControls(() => {
      for (const [control, value] of own) takeValue(control, value, mirror.table);
      refused = takeReports(mirror, viewer, applied, reports);
    }),
  );
  for (const [control, shared] of common) {
    const value = controlValue(control);
    if (value === undefined || sameValue(value, shared)) own.delete(control);
    else own.set(control, value);
  }
  const borrowed = texts.map(({ host }) => host.firstChild);

  try {
    action();
  } finally {
    muted(mirror, () => {
      giveBack();
      texts.forEach(({ host, children }, index) => {
        // A listener that has written the text has made it everyone's.
        if (host.firstChild === borrowed[index]) host.replaceChildren(...children);
        else own.delete(host);
      });
    });
  }
  for (const control of refused) mirror.correct(viewer, control);
}
