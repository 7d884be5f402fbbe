// Animation frames. One timer serves all callbacks, and runs only while there are some.

const FRAME_MS = 16;

const callbacks = new Map<number, FrameRequestCallback>();
let lastId = 0;
let isDue = false;

function runFrame(): void {
  isDue = false;
  const time = performance.now();
  const last = lastId;
  for (const [id, callback] of callbacks) {
    if (id > last) break;
    callbacks.delete(id);
    try {
      callback(time);
    } catch (error) {
      // A frame belongs to no page, so there is no log to tell. As in a browser, the other callbacks still run.
      console.error(error);
    }
  }
}

export function requestAnimationFrame(callback: FrameRequestCallback): number {
  if (typeof callback !== 'function') throw new TypeError('requestAnimationFrame needs a function.');
  if (!isDue) setTimeout(runFrame, FRAME_MS);
  isDue = true;
  callbacks.set(++lastId, callback);
  return lastId;
}

export function cancelAnimationFrame(id: number): void {
  callbacks.delete(id);
}
