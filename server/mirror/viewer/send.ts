// Decides what each of a mirror's viewers is sent.

import { RESET } from '../../../protocol/controls.ts';
import { VALUE } from '../../../protocol/operations.ts';
import { idOf, isControlDirty, isHtml } from '../../dom/index.ts';
import { editedHosts, isEditable } from '../controls/editable.ts';
import { controlValue, sameValue } from '../controls/values.ts';
import type { Changes } from '../encode/changes.ts';
import { deflating } from '../encode/deflate.ts';
import { type Operations, operation, pack } from '../encode/operations.ts';
import type { EncoderState } from '../encode/state.ts';
import { isKnown } from '../encode/state.ts';
import type { Viewer } from './viewer.ts';

const formOf = (node: object): unknown => ('form' in node && node.form) || node;

/**
 * On a shared page, only a visitor's own listeners may replace what that visitor has typed. Nothing says whose a write
 * after an `await` is, so it is taken for that of each visitor whose listener is at work on that control or its form.
 */
const isAtWorkOn = (viewer: Viewer, control: Element): boolean =>
  viewer.hasPending(({ target }) => formOf(target) === formOf(control));

/** Turns one commit's writes to controls into operations, for the viewers that are to get them. */
export function encodeValues(
  state: EncoderState,
  changes: Changes,
  operations: Operations,
  viewers: readonly Viewer[],
): void {
  for (const control of changes.controls ?? []) {
    const value = isKnown(state, control) ? controlValue(control) : undefined;
    if (value === undefined) continue;
    if (isEditable(control)) editedHosts.add(control);
    const receivers = viewers.filter((viewer) => {
      const isOwnWork = !changes.writtenInEvent?.has(control) && isAtWorkOn(viewer, control);
      if (isOwnWork || sameValue(viewer.ownValues?.get(control), value)) viewer.dropOwnValue(control);
      return !viewer.ownValues?.has(control);
    });
    for (const viewer of receivers) viewer.noteWrite(control);
    const isReset = value === '' && isHtml(control, 'input') && !isControlDirty(control);
    const write = operation(VALUE, idOf(control), isReset ? RESET : value);
    if (receivers.length === viewers.length) operations.frame.push(...write);
    else for (const viewer of receivers) viewer.addOwn(operations.frame.length, write);
  }
}

/** Viewers with nothing of their own share the frame's bytes. `hasMore` says that it is a part, and not the last. */
export function sendFrame(
  frame: Operations['frame'],
  viewers: readonly Viewer[],
  compresses: boolean,
  hasMore: boolean,
): void {
  const stretch = compresses ? deflating(frame) : undefined;
  let bytes: Buffer | undefined;
  let kept = '';
  for (const viewer of viewers) {
    if (!viewer.isFollowing) continue;
    if (viewer.hasNews) viewer.sendOwn(frame, stretch);
    else if (frame.length > 1) {
      bytes ??= pack(stretch ? [0, ...stretch(1)] : frame);
      kept ||= bytes.toString('latin1');
      viewer.send(bytes, kept);
    }
    if (hasMore) viewer.expectPart();
    else viewer.askForWaiters();
  }
}
