import { ACK, EVENT, type InputMessage, type Message, NOTE, REPAIR } from '../../../protocol/messages.ts';
import type { Mirror } from '../mirror.ts';
import type { Viewer } from '../viewer/viewer.ts';
import { takeEvent } from './events.ts';
import { takeValues, withOwnValues } from './values.ts';

/** A viewer's snapshots may take this share of the process's time, however often it asks for one. */
const SNAPSHOT_SHARE = 0.1;

/** When each viewer may have its next snapshot, or null while one is waiting for that time. */
const snapshotTimes = new WeakMap<Viewer, number | null>();

/** Sends a viewer that is not following the frames a snapshot, now or as soon as it is fair. */
export function catchUp(mirror: Mirror, viewer: Viewer): void {
  const allowed = snapshotTimes.get(viewer);
  if (allowed === null || viewer.isFollowing || !viewer.link) return;
  const started = performance.now();
  if (allowed !== undefined && allowed > started) {
    snapshotTimes.set(viewer, null);
    setTimeout(() => {
      snapshotTimes.delete(viewer);
      try {
        catchUp(mirror, viewer);
      } catch (error) {
        mirror.host.fail(error);
      }
    }, allowed - started).unref();
    return;
  }
  mirror.sendSnapshot(viewer);
  snapshotTimes.set(viewer, started + (performance.now() - started) / SNAPSHOT_SHARE);
}

function takeNote(viewer: Viewer, name: string, json: string): void {
  let data: unknown;
  try {
    data = JSON.parse(json);
  } catch {
    return;
  }
  viewer.owner.receiveNote(name, data);
}

export function takeInput(mirror: Mirror, viewer: Viewer, [kind, applied, values, event]: InputMessage): void {
  if (mirror.host.shared) {
    withOwnValues(mirror, viewer, applied, values, () => kind === EVENT && takeEvent(mirror, viewer, event));
    return;
  }
  if (values.length > 0) takeValues(mirror, viewer, applied, values);
  if (kind === EVENT) takeEvent(mirror, viewer, event);
}

/** Acts on one message from a viewer's browser. */
export function receive(mirror: Mirror, viewer: Viewer, message: Message): void {
  const applied = message[1];
  if (message[0] === REPAIR) viewer.startRepair(applied);
  if (viewer.acknowledge(applied)) catchUp(mirror, viewer);
  if (message[0] === ACK) viewer.releaseWaiters(applied);
  if (message[0] === ACK || message[0] === REPAIR) return;

  if (message[0] !== NOTE && message[2].length > 0) mirror.flushWrites();
  viewer.countMessage();
  mirror.flushSoon();
  if (message[0] === NOTE) takeNote(viewer, message[2], message[3]);
  else if (!viewer.isIgnored && !mirror.offerInput(viewer, message)) takeInput(mirror, viewer, message);
}
