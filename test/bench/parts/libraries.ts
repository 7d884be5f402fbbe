// What a counter costs in each DOM library: heap, bytes and messages.

import { strictEqual } from 'node:assert';
import { launchChromium } from '../../support/chromium.ts';
import { atMost, number, table, under } from '../support/format.ts';
import { withServers } from '../support/server.ts';
import { gather, VISITORS } from '../support/visitors.ts';

const LIBRARIES = { dom: 'plain DOM', preact: 'Preact', react: 'React', vue: 'Vue', lit: 'lit-html', d3: 'D3' };
const ACTIONS = 20;

async function weigh(server, url, count) {
  const visit = async () => {
    const visitor = await VISITORS.domcast(url);
    await visitor.countTo(1);
    return visitor;
  };
  // The first sessions pay for compiled code and the parsed template.
  const [visitor] = await gather(count, visit);
  const before = await server.call('memory');
  await gather(count, visit);
  const after = await server.call('memory');
  strictEqual((await server.call('stats')).connected, count * 2);
  const { html, bytes } = visitor.client;
  await visitor.countTo(2);
  return {
    heap: (after.heapUsed - before.heapUsed) / count / 1000,
    page: Buffer.byteLength(html),
    click: visitor.client.bytes - bytes,
  };
}

async function countMessages(browser, url) {
  const page = await browser.newPage();
  await page.goto(url);
  await page.waitForSelector('[data-domcast=live]');
  await page.focus('input');
  await page.evaluate('window.sent = 0; addEventListener("domcast:send", () => sent++, true)');
  const { x, y, width, height } = await page.locator('main').boundingBox();
  await page.mouse.move(x, y + height / 2);
  await page.mouse.move(x + width / 4, y + height / 2, { steps: ACTIONS - 1 });
  const moves = await page.evaluate('sent');
  await page.keyboard.type('a'.repeat(ACTIONS));
  const keys = (await page.evaluate('sent')) - moves;
  await page.close();
  return { move: moves / ACTIONS, key: keys / ACTIONS };
}

export default async function ({ quick }) {
  const browser = await launchChromium();
  const costs = {};
  try {
    for (const name of Object.keys(LIBRARIES)) {
      costs[name] = await withServers(['libraries'], async (server) => ({
        ...(await weigh(server, `${server.origin}/${name}`, quick ? 100 : 1000)),
        ...(await countMessages(browser, `${server.origin}/${name}/field`)),
      }));
    }
  } finally {
    await browser.close();
  }
  return {
    markdown: table(
      ['A counter in', 'Heap, KB', 'First page, bytes', 'Update, bytes', 'Events a mouse move', 'Events a key'],
      Object.entries(LIBRARIES).map(([name, label]) => [label, ...Object.values(costs[name]).map(number)]),
    ),
    targets: [
      under("heap of a React counter's session", costs.react.heap, 15, ' KB'),
      atMost('events from React for a mouse move that nothing handles', costs.react.move, 0, ''),
      atMost('events from React for a key', costs.react.key, 1, ''),
    ],
  };
}
