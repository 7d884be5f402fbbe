import { randomBytes } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Budget } from '../../server/backplane/index.ts';
import { Tunnel } from '../../server/cluster/tunnel.ts';

const MB = 1024 * 1024;

describe('a tunnel', () => {
  function connect(passes = () => true, underWay = new Budget(MB)) {
    const end = (other) =>
      new Tunnel(async (packet) => passes(packet) && queueMicrotask(() => ends[other].receive(packet)), underWay);
    const ends = [end(1), end(0)];
    onTestFinished(() => {
      for (const tunnel of ends) tunnel.destroy();
    });
    return ends;
  }

  test('sends no more than its window to a side that does not read', async () => {
    const [near, far] = connect();
    const content = randomBytes(4 * MB);
    near.end(content);
    await new Promise(setImmediate);
    expect(far.readableLength).toBeGreaterThan(0);
    expect(far.readableLength).toBeLessThan(MB / 2);
    expect((await buffer(far)).equals(content)).toBe(true);
  });

  test('is not held up by others to the same node that are unread or broken', async () => {
    const underWay = new Budget(MB / 8);
    connect(undefined, underWay)[0].end(Buffer.alloc(MB));
    const [broken] = connect(() => false, underWay);
    broken.end(Buffer.alloc(MB));
    await new Promise(setImmediate);
    broken.destroy();
    const [near, far] = connect(undefined, underWay);
    near.end(Buffer.alloc(MB));
    expect(await buffer(far)).toHaveLength(MB);
  });

  test('breaks if a packet is lost', async () => {
    const [near, far] = connect(([number, kind]) => kind !== 'data' || number !== 1);
    near.end(randomBytes(MB));
    await expect(buffer(far)).rejects.toThrow('lost');
  });
});
