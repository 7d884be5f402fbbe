import { redisBackplane } from 'domcast/redis';
import { onTestFinished } from 'vitest';
import { expect, test } from '../support/live.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { cell, edit, rowsOf, say, serve, texts } from './support.ts';

async function cluster() {
  const redis = await startRedis();
  onTestFinished(() => redis.stop());
  return { redis, addNode: () => serve({ backplane: redisBackplane({ url: redis.url }) }) };
}

describeWithRedis('the samples on Redis', () => {
  test('a chat room spans two nodes', async ({ visit }) => {
    const { addNode } = await cluster();
    const [ada, bob] = [await visit((await addNode()).at('/chat')), await visit((await addNode()).at('/chat'))];
    await expect.poll(() => ada.locator('#people li').count()).toBe(2);
    await Promise.all([say(ada, 'one'), say(bob, 'two')]);
    for (const page of [ada, bob]) await expect.poll(texts(page, '#lines p')).toHaveLength(2);
    expect(await texts(ada, '#lines p')()).toEqual(await texts(bob, '#lines p')());
  });

  test('the grid is one table on two nodes, with changes made at once, and on a later node', async ({ visit }) => {
    const { addNode } = await cluster();
    const [ada, bob] = [await visit((await addNode()).at('/grid')), await visit((await addNode()).at('/grid'))];
    const work = async (page, name, tool) => {
      await edit(page, 'Capital of Albania', name);
      await page.getByTitle(tool).click();
      await page.getByTitle('Insert row below').click();
      await edit(page, `Region of ${name}`, 'done');
    };
    await Promise.all([work(ada, 'Chad', 'Sort in descending order'), work(bob, 'Peru', 'Move column right')]);

    const done = (page) => async () => (await rowsOf(page)).flat().filter((text) => text === 'done').length;
    for (const page of [ada, bob]) await expect.poll(done(page)).toBe(2);
    const table = await rowsOf(ada);
    expect(table).toHaveLength(253);
    expect(await rowsOf(bob)).toEqual(table);
    await expect.poll(() => ada.locator('[data-editors]').count()).toBe(2);
    expect(await rowsOf(await visit((await addNode()).at('/grid')))).toEqual(table);
  });

  test('in an outage, both say what was not stored and keep the text', async ({ visit }) => {
    const { redis, addNode } = await cluster();
    const { app, at } = await addNode();
    const [chat, grid] = [await visit(at('/chat')), await visit(at('/grid'))];
    await redis.kill();
    await say(chat, 'hello?');
    await chat.keyboard.type('next');
    await edit(grid, 'Capital of Albania', 'kept');
    await expect.poll(texts(chat, '#unsent:visible li')).toEqual(['Not sent: hello?']);
    await grid.getByText('That is not stored yet').waitFor();

    await redis.restart();
    await expect
      .poll(() =>
        app
          .topic('probe')
          .publish(1)
          .then(
            () => true,
            () => false,
          ),
      )
      .toBe(true);
    await chat.getByRole('button', { name: 'Try again' }).click();
    await expect.poll(texts(chat, '#lines p, #unsent li')).toEqual(['hello?']);
    expect(await chat.inputValue('#text')).toBe('next');
    await app.close();
    expect(await cell(await visit((await addNode()).at('/grid')), 'Capital of Albania').inputValue()).toBe('kept');
  });
});
