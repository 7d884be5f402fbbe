import { drop } from '../support/drop.ts';
import { expect, test } from '../support/live.ts';

const CLIPBOARD = { permissions: ['clipboard-read', 'clipboard-write'] };

async function paste(page, texts) {
  await page.click('textarea');
  await page.evaluate((texts) => {
    const blobs = Object.entries(texts).map(([type, text]) => [type, new Blob([text], { type })]);
    return navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
  }, texts);
  await page.keyboard.press('Control+v');
}

test.for([{}, { debounce: 20 }, { preventDefault: true }])(
  'a paste listener with %o reads the text',
  async (options, { open }) => {
    const heard = [];
    const { page } = await open(
      '<textarea></textarea>',
      (_, $) => $('textarea').addEventListener('paste', ({ clipboardData }) => heard.push(clipboardData), options),
      CLIPBOARD,
    );
    await paste(page, { 'text/plain': 'a\t<b>\n😀', 'text/html': '<i>a</i>' });
    await expect.poll(() => heard.length).toBe(1);
    const [data] = heard;
    expect([data.getData('text'), data.getData('text/plain'), data.getData('x/y')]).toEqual([
      'a\t<b>\n😀',
      'a\t<b>\n😀',
      '',
    ]);
    expect(data.types).toEqual(['text/plain', 'text/html']);
    expect(data.getData('text/html')).toContain('>a</i>');
  },
);

test('pasted markup that is too large to send does not cost the listener the text', async ({ open }) => {
  const heard = [];
  const { page } = await open(
    '<textarea></textarea>',
    (_, $) =>
      $('textarea').addEventListener('paste', ({ clipboardData: data }) =>
        heard.push([data.types, data.getData('text')]),
      ),
    { ...CLIPBOARD, app: { limits: { messageBytes: 8192 } } },
  );
  await paste(page, { 'text/plain': 'short', 'text/html': `<p>${'long '.repeat(3000)}</p>` });
  await expect.poll(() => heard).toEqual([[['text/plain'], 'short']]);
});

test('a drop listener reads the dropped text', async ({ open }) => {
  const heard = [];
  const { page } = await open('<div>Drop here</div>', (_, $) => {
    $('div').addEventListener('dragover', () => {}, { preventDefault: true });
    $('div').addEventListener('drop', ({ dataTransfer }) => heard.push(dataTransfer.getData('text')), {
      preventDefault: true,
    });
  });
  await drop(page, { items: [{ mimeType: 'text/plain', data: 'dropped' }] });
  await expect.poll(() => heard).toEqual(['dropped']);
});

test('window.print() prints the page with the changes made before it', async ({ open }) => {
  const { page, $, session } = await open('<h1>Draft</h1>');
  await page.evaluate(() =>
    addEventListener('beforeprint', () => Object.assign(window, { printed: document.body.textContent })),
  );
  $('h1').textContent = 'Final';
  session.window.print();
  await expect.poll(() => page.evaluate('window.printed')).toBe('Final');
});
