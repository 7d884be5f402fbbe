import { getEventListeners } from 'node:events';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { Timer } from '../../server/timer/index.ts';
import { testApp } from '../support/app.ts';

describe('on a simulated clock', () => {
  let ending = new AbortController();
  let page = {};
  let ticks = [];
  let origin = 0;
  /** Time that has passed without the timers noticing, as it does in a slow listener. */
  let lost = 0;
  const now = () => Date.now() - origin + lost;
  const record = () => ticks.push(now());

  beforeEach(() => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
    vi.spyOn(performance, 'now').mockImplementation(now);
    ending = new AbortController();
    page = { signal: ending.signal, log: { error: vi.fn() } };
    ticks = [];
    origin = Date.now();
    lost = 0;
  });
  afterEach(() => {
    vi.restoreAllMocks();
    vi.useRealTimers();
  });

  test('ticks each second once it is started', () => {
    const timer = new Timer(page, {}, record);
    vi.advanceTimersByTime(5000);
    expect([timer.running, timer.hasFired, ticks]).toEqual([false, false, []]);
    timer.start().start();
    vi.advanceTimersByTime(3000);
    expect([timer.running, timer.hasFired, ticks]).toEqual([true, true, [6000, 7000, 8000]]);
  });

  test('the initial delay and repeating can be set', () => {
    const timer = new Timer(page, { delay: 100, repeats: false }, record);
    Object.assign(timer, { initialDelay: 10, repeats: true }).start();
    vi.advanceTimersByTime(150);
    timer.repeats = false;
    vi.advanceTimersByTime(1000);
    expect([ticks, timer.running]).toEqual([[10, 110, 210], false]);
    expect(() => Object.assign(timer, { initialDelay: -1 })).toThrow(/initialDelay must be/);
    expect(() => Object.assign(timer, { delay: 0, repeats: true })).toThrow(/delay must be/);
    expect([timer.initialDelay, timer.repeats]).toEqual([10, false]);
  });

  test('a restart goes back to the initial delay', () => {
    const timer = new Timer(page, { delay: 100, initialDelay: 30 }, record).start();
    vi.advanceTimersByTime(150);
    expect(timer.restart().hasFired).toBe(false);
    vi.advanceTimersByTime(150);
    timer.stop();
    vi.advanceTimersByTime(1000);
    expect(ticks).toEqual([30, 130, 180, 280]);
  });

  test('a timer that does not repeat stops itself, and its listener may start it again', async () => {
    const timer = new Timer(page, { delay: 100, repeats: false }, () => {
      if (record() < 2) timer.start();
      return new Promise(() => {});
    }).start();
    await vi.advanceTimersByTimeAsync(1000);
    expect([timer.running, timer.hasFired, ticks]).toEqual([false, true, [100, 200]]);
  });

  test('a listener may stop its timer or change the delay', () => {
    new Timer(page, { delay: 100 }, ({ timer }) => {
      timer.delay = 50;
      if (record() === 3) timer.stop();
    }).start();
    vi.advanceTimersByTime(1000);
    expect(ticks).toEqual([100, 150, 200]);
  });

  test('time spent in a listener does not add up', () => {
    new Timer(page, { delay: 100 }, () => {
      record();
      lost += 7;
    }).start();
    while (ticks.length < 1000) vi.advanceTimersToNextTimer();
    expect(ticks.at(-1)).toBe(100_000);
  });

  test('ticks missed while the process was busy are skipped', () => {
    const skips = [];
    new Timer(page, { delay: 100 }, ({ skipped }) => {
      skips.push(skipped);
      if (record() === 1) lost += 350;
    }).start();
    while (ticks.length < 3) vi.advanceTimersToNextTimer();
    expect({ ticks, skips }).toEqual({ ticks: [100, 500, 600], skips: [0, 3, 0] });
  });

  test('ticks do not pile up behind a slow async listener', async () => {
    const skips = [];
    new Timer(page, { delay: 100 }, ({ skipped }) => {
      record();
      skips.push(skipped);
      return new Promise((resolve) => setTimeout(resolve, 250));
    }).start();
    await vi.advanceTimersByTimeAsync(800);
    expect({ ticks, skips }).toEqual({ ticks: [100, 400, 700], skips: [0, 2, 2] });
  });

  test('further listeners get the action command until they are removed', () => {
    const commands = [];
    const listener = ({ actionCommand }) => commands.push(actionCommand);
    const timer = new Timer(page, { actionCommand: 'poll' }, record).addListener(listener).start();
    vi.advanceTimersByTime(1000);
    timer.removeListener(listener);
    vi.advanceTimersByTime(1000);
    expect({ commands, ticks }).toEqual({ commands: ['poll'], ticks: [1000, 2000] });
  });

  test('a listener that throws or rejects is logged, and the timer goes on', async () => {
    new Timer(page, {}, () => JSON.parse('{'))
      .addListener(() => Promise.reject(new Error('late')))
      .addListener(record)
      .start();
    await vi.advanceTimersByTimeAsync(2000);
    expect(ticks).toEqual([1000, 2000]);
    expect(page.log.error.mock.calls.map(([{ err }]) => err.name)).toEqual([
      'SyntaxError',
      'Error',
      'SyntaxError',
      'Error',
    ]);
  });

  test('ends with its page for good, and work that the end cuts short is no error', async () => {
    const cutShort = () =>
      new Promise((_, reject) => page.signal.addEventListener('abort', () => reject(page.signal.reason)));
    const timer = new Timer(page, {}, cutShort).start();
    await vi.advanceTimersByTimeAsync(1000);
    ending.abort();
    await vi.advanceTimersByTimeAsync(0);
    expect([timer.start().running, vi.getTimerCount()]).toEqual([false, 0]);
    expect(page.log.error).not.toHaveBeenCalled();
  });

  test('a stopped timer leaves nothing on its page', () => {
    new Timer(page).start().restart().stop();
    new Timer(page, { repeats: false }).start();
    vi.advanceTimersByTime(1000);
    expect(getEventListeners(page.signal, 'abort')).toEqual([]);
  });

  test.each([
    [{ delay: 0 }],
    [{ delay: Number.NaN }],
    [{ delay: '5' }],
    [{ delay: 2 ** 31 }],
    [{ initialDelay: -1 }],
    [500],
  ])('refuses the options %o', (options) =>
    expect(() => new Timer(page, options)).toThrow(expect.objectContaining({ code: 'ARGUMENT_INVALID' })),
  );
});

test('stops when a page that never connected is dropped', async () => {
  const { app } = testApp({ limits: { pendingMs: 100 } });
  let timer = null;
  app.page('/', { html: '<p>' }, (session) => {
    timer = new Timer(session, { delay: 5 }).start();
  });
  await (await fetch(await app.listen())).text();
  await expect.poll(() => [timer.hasFired, timer.running]).toEqual([true, false]);
});
