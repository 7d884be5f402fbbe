// The contenders in Chromium, each with a server and a page of its own.

import { launchChromium } from '../../support/chromium.ts';
import { startProxy } from '../../support/proxy.ts';
import { median, table } from './format.ts';
import { bundle, withServers } from './server.ts';
import { untilIdle } from './turns.ts';

const CONTENDERS = [
  { name: 'domcast', server: 'domcast', path: '/table', live: '[data-domcast=live]' },
  { name: 'domcast, plain DOM', server: 'domcast', path: '/plain', live: '[data-domcast=live]' },
  { name: 'floor', server: 'floor', path: '/table', live: '.live' },
  { name: 'remote-dom', server: 'remote-dom', path: '/table', live: '.live' },
  { name: 'LiveViewJS', server: 'liveviewjs', path: '/table', live: '.phx-connected' },
];

export const LABELS = {
  create: 'create 1,000',
  append: 'append 1,000',
  lots: 'create 10,000',
  update: 'update every 10th',
  select: 'select',
  swap: 'swap',
  remove: 'remove',
  clear: 'clear',
  counter: 'counter',
};

/** A page with a cache of its own, which runs `script` after the stopwatch and before anything else. */
export async function newPage(browser, { name }, script = '') {
  const page = await browser.newPage();
  page.on('pageerror', (error) => console.error(`${name}:`, error));
  await page.addInitScript(bundle('stopwatch') + script);
  return page;
}

async function enter(browser, contender, server, link) {
  if (contender.server !== 'domcast') await server.call('setScript', bundle(contender.server));
  const proxy = link && (await startProxy({ ...link, target: Number(new URL(server.origin).port) }));
  const url = new URL(contender.path, proxy?.url ?? server.origin).href;
  const page = await newPage(browser, contender);
  await page.goto(url);
  await page.waitForSelector(contender.live, { state: 'attached' });
  const samples = Object.fromEntries([...Object.keys(LABELS), 'load'].map((name) => [name, []]));
  return { ...contender, page, server, proxy, url, samples };
}

/** With a `link`, each page is behind a proxy with those settings, and the peers compress. */
export function withPlayers(link, work) {
  const play = async (...servers) => {
    const browser = await launchChromium();
    const players = [];
    try {
      for (const [index, contender] of CONTENDERS.entries())
        players.push(await enter(browser, contender, servers[index], link));
      return await work(players, browser);
    } finally {
      await browser.close();
      for (const { proxy } of players) proxy?.close();
    }
  };
  const names = CONTENDERS.map(({ server }) => server);
  return withServers(names, play, { compress: link !== undefined });
}

export async function perform({ name: contender, page, server, proxy }, { name, index }) {
  let result;
  await untilIdle();
  const received = proxy?.received;
  const cpu = await server.cpuDuring(async () => {
    result = await page.evaluate(`perform('${name}', ${index})`).catch((cause) => {
      throw new Error(`${contender} failed at "${name}".`, { cause });
    });
  });
  return { ...result, cpu, wire: proxy && proxy.received - received };
}

export const valuesOf = (player, name, key) => player.samples[name].map((sample) => sample[key]);
export const middle = (player, name, key = 'ms') => median(valuesOf(player, name, key));

/** A table with a column for each player, and a row for each of `labels`. */
export const grid = (players, title, cell, labels = LABELS) =>
  table(
    [title, ...players.map(({ name }) => name)],
    Object.entries(labels).map(([name, label]) => [label, ...players.map((player) => cell(player, name))]),
  );
