import { diskBackplane } from 'domcast';
import { scratchFolder } from '../support/folder.ts';
import { expect, settled, test, waitForStatus } from '../support/live.ts';
import { say, serve, texts } from './support.ts';

async function rename(page, name) {
  await page.getByLabel('Your name').fill(name);
  await page.keyboard.press('Enter');
}

test('two visitors see who is here, who is typing and what is said', async ({ visit }) => {
  const { at, errors } = await serve();
  const [ada, bob] = [await visit(at('/chat')), await visit(at('/chat/lobby'))];
  await rename(ada, 'Ada');
  await rename(bob, '<b>Bob');
  await expect.poll(texts(ada, '#people li')).toEqual(['Ada', '<b>Bob']);

  await ada.locator('#text').fill('Hel');
  await expect.poll(texts(bob, '#typing')).toEqual(['Ada is typing…']);
  expect(await ada.textContent('#typing')).toBe('');

  await ada.keyboard.type('lo\n \n<i>again</i>\n');
  await expect.poll(texts(bob, '#lines p')).toEqual(['Hello', '<i>again</i>']);
  await expect.poll(texts(bob, '#typing')).toEqual(['']);
  expect(await ada.inputValue('#text')).toBe('');

  await bob.close();
  await expect.poll(texts(ada, '#people li')).toEqual(['Ada']);
  expect(errors()).toEqual([]);
});

test('each room has its own history, and a chosen name goes along', async ({ visit }) => {
  const { at } = await serve();
  const ada = await visit(at('/chat/lobby'));
  await rename(ada, 'Åda L');
  await say(ada, 'in the lobby');
  await ada.getByLabel('Go to room').fill('Thé Time!');
  await ada.keyboard.press('Enter');
  await ada.waitForURL(at('/chat/thé-time').href);
  await waitForStatus(ada, 'live');
  await say(ada, 'at tea');
  await expect.poll(texts(ada, '#lines p')).toEqual(['at tea']);

  const late = await visit(at('/chat/Thé Time'), { javaScriptEnabled: false, live: false });
  expect(await texts(late, 'h1, #lines b, #lines p')()).toEqual(['#thé-time', 'Åda L', 'at tea']);
});

test('the log follows new lines unless the reader has scrolled up', async ({ visit }) => {
  const { at } = await serve();
  const [ada, bob] = [await visit(at('/chat')), await visit(at('/chat'), { viewport: { width: 700, height: 400 } })];
  const log = bob.locator('#log');
  for (let line = 0; line < 15; line++) await say(ada, `line ${line}`);
  await bob.getByText('line 14').waitFor();
  await expect.poll(() => log.evaluate((box) => box.scrollHeight - box.scrollTop - box.clientHeight)).toBeLessThan(2);

  await log.press('Home');
  await expect.poll(() => log.evaluate((box) => box.scrollTop)).toBe(0);
  await say(ada, 'one more');
  await bob.getByText('one more').waitFor();
  await bob.evaluate(() => new Promise(requestAnimationFrame));
  expect(await log.evaluate((box) => box.scrollTop)).toBe(0);
});

test('a restart keeps the history, the name and a draft', async ({ visit }) => {
  const folder = scratchFolder();
  const first = await serve({ backplane: diskBackplane(folder) });
  const ada = await visit(first.at('/chat'));
  const name = await ada.inputValue('#name');
  await say(ada, 'before');
  await settled(ada);
  await ada.keyboard.type('aft');

  await first.app.close();
  await waitForStatus(ada, 'offline');
  const second = await serve({ backplane: diskBackplane(folder) }, first.port);
  await waitForStatus(ada, 'live');
  await ada.keyboard.type('er\n');

  await expect.poll(texts(ada, '#lines p')).toEqual(['before', 'after']);
  expect(await texts(ada, '#lines b')()).toEqual([name, name]);
  expect([...first.errors(), ...second.errors()]).toEqual([]);
});

test('a line sent while the server restarts is not lost', async ({ visit }) => {
  const first = await serve();
  const ada = await visit(first.at('/chat'));
  await first.app.close();
  await waitForStatus(ada, 'offline');
  await say(ada, 'into the void');
  await serve({}, first.port);
  await waitForStatus(ada, 'live');

  await expect.poll(texts(ada, '#lines p')).toEqual(['into the void']);
  expect(await ada.inputValue('#text')).toBe('');
});
