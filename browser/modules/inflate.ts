// Loaded once a frame is large enough to come compressed.

import { extensions } from './shared/core.ts';
import { frameInflater } from './shared/frame-inflater.ts';

async function inflate(bytes: Uint8Array<ArrayBuffer>): Promise<ArrayBuffer> {
  const { readable, writable } = new DecompressionStream('deflate');
  const writer = writable.getWriter();
  const [inflated] = await Promise.all([new Response(readable).arrayBuffer(), writer.write(bytes), writer.close()]);
  return inflated;
}

extensions.$inflate = frameInflater(inflate);
