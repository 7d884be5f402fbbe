import { expect, test } from '../support/live.ts';

const PAGE = `<body style="margin:0;height:3000px">
<div style="position:absolute;left:10px;top:500px;width:200px;height:100px;padding:0 10px;overflow:hidden;font-size:20px;--gap:7px">
<p style="margin:0;height:400px"></p></div><input style="font-size:30px"><svg><text y="20" font-size="11">a</text></svg>`;

test('measure gives the box, the scroll position and the viewport, after the changes so far', async ({ open }) => {
  const { session, page, $ } = await open(PAGE, undefined, { viewport: { width: 640, height: 480 } });
  await page.evaluate(() => {
    scrollTo(0, 100);
    document.querySelector('div').scrollTop = 30;
  });
  $('div').style.height = '150px';
  expect(await session.measure($('div'))).toEqual({
    box: { x: 10, y: 400, width: 220, height: 150 },
    scroll: { left: 0, top: 30, width: 220, height: 400 },
    viewport: { width: 640, height: 480, scrollX: 0, scrollY: 100, pixelRatio: 1 },
    lengths: {},
  });
});

test('measure turns lengths into pixels where the element is, and leaves the page as it was', async ({ open }) => {
  const { session, $, expectMirrored } = await open(PAGE, undefined, { viewport: { width: 640, height: 480 } });
  const expected = {
    '2em': 40,
    '1rem': 16,
    '50%': 100,
    '-1in': -96,
    '10vw': 64,
    'calc(1em + 10%)': 40,
    'var(--gap)': 7,
    0: 0,
  };
  const { lengths } = await session.measure($('div'), { lengths: [...Object.keys(expected), '1ex'] });
  expect(lengths).toMatchObject(expected);
  expect(lengths['1ex']).toBeGreaterThan(5);
  expect(lengths['1ex']).toBeLessThan(15);
  expect((await session.measure($('input'), { lengths: ['1em'] })).lengths).toEqual({ '1em': 30 });
  expect((await session.measure($('text'), { lengths: ['1em'] })).lengths).toEqual({ '1em': 11 });
  await expectMirrored();
});

test.for(['wide', 'auto', '12', '1px;color:red'])('measure names "%s" as no length', async (length, { open }) => {
  const { session, $ } = await open(PAGE);
  await expect(session.measure($('p'), { lengths: [length] })).rejects.toMatchObject({
    code: 'LENGTH_INVALID',
    message: expect.stringContaining(length),
  });
});

test('measure gives up on a browser that is away', async ({ open }) => {
  const { session, $, proxy } = await open(PAGE, undefined, { proxy: {} });
  proxy.down = true;
  proxy.cut();
  await expect.poll(() => session.connected).toBe(false);
  await expect(session.measure($('p'), { timeoutMs: 20 })).rejects.toThrow(/did not answer in 20 ms.*not connected/);
});

test('lengths with a hole are refused, and the page goes on', async ({ open }) => {
  const { session, $ } = await open('<p>Text</p>');
  const lengths = Object.assign(['1em'], { 2: '2em' });
  await expect(session.measure($('p'), { lengths })).rejects.toMatchObject({ code: 'ARGUMENT_INVALID' });
  expect((await session.measure($('p'), { lengths: ['1em'] })).lengths).toEqual({ '1em': 16 });
});
