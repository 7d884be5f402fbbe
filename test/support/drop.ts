/** Drops on the first element as the operating system does. */
export async function drop(page, { files = [], items = [] }) {
  const devtools = await page.context().newCDPSession(page);
  const data = { items, files, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await devtools.send('Input.dispatchDragEvent', { type, x: 20, y: 15, data });
}
