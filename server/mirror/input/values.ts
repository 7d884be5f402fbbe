// Takes in the control values that a browser reports.

import type { ControlValue } from '../../../protocol/controls.ts';
import type { ValueReport } from '../../../protocol/messages.ts';
import { borrowControls, idOf, isElement } from '../../dom/index.ts';
import { editedHosts, isEditable } from '../controls/editable.ts';
import { controlValue, isLocked, sameValue, takeValue } from '../controls/values.ts';
import type { Mirror } from '../mirror.ts';
import type { Viewer } from '../viewer/viewer.ts';

const NO_VALUES: ReadonlyMap<Element, ControlValue> = new Map();

/** Returns the controls whose values were refused. */
function takeReports(mirror: Mirror, viewer: Viewer, applied: number, reports: ValueReport[]): Element[] {
  const refused: Element[] = [];
  for (const [id, value, typed] of reports) {
    const control = mirror.table.find(id);
    if (!isElement(control) || !control.isConnected) continue;
    // The user did not give this value, and the browser had yet to apply a newer one.
    if (!typed && viewer.isWrittenAfter(control, applied)) continue;
    if (!mirror.host.shared && isEditable(control)) editedHosts.add(control);
    if (sameValue(controlValue(control), value)) continue;
    if (isLocked(control) || !takeValue(control, value, mirror.table)) refused.push(control);
    else mirror.valueTaken(control);
  }
  return [...new Set(refused)];
}

export function takeValues(mirror: Mirror, viewer: Viewer, applied: number, reports: ValueReport[]): void {
  const refused = mirror.withoutEcho(() => takeReports(mirror, viewer, applied, reports));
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
  const own = viewer.ownValues ?? NO_VALUES;
  for (const control of own.keys()) if (idOf(control) === 0) viewer.dropOwnValue(control);
  const controls = new Set([...own.keys(), ...reports.map(([id]) => mirror.table.find(id))].filter(isElement));
  const common = new Map([...controls].map((control) => [control, controlValue(control)]));
  const texts = [...controls].filter(isEditable).map((host) => ({ host, children: [...host.childNodes] }));

  let refused: Element[] = [];
  const giveBack = mirror.withoutEcho(() =>
    borrowControls(() => {
      for (const [control, value] of own) takeValue(control, value, mirror.table);
      refused = takeReports(mirror, viewer, applied, reports);
    }),
  );
  for (const [control, shared] of common) {
    const value = controlValue(control);
    if (value === undefined || sameValue(value, shared)) viewer.dropOwnValue(control);
    else viewer.setOwnValue(control, value);
  }
  const borrowed = texts.map(({ host }) => host.firstChild);

  try {
    action();
  } finally {
    mirror.withoutEcho(() => {
      giveBack();
      texts.forEach(({ host, children }, index) => {
        // A listener that has written the text has made it everyone's.
        if (host.firstChild === borrowed[index]) host.replaceChildren(...children);
        else viewer.dropOwnValue(host);
      });
    });
  }
  for (const control of refused) mirror.correct(viewer, control);
}
