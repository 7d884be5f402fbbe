import { createHash } from 'node:crypto';
import { type App, DomcastError, ElementTable } from 'domcast';

export const about = {
  title: 'Files',
  summary: 'Stream uploads with progress, and send a download.',
  group: 'Browser',
};

export default function (app: App): void {
  app.page('/gallery/files', new URL('./files.html', import.meta.url), (session) => {
    const { document } = session;
    const input = document.querySelector('input')!;
    const bar = document.querySelector('progress')!;
    const problem = document.querySelector('.error')!;
    const cancel = document.querySelector<HTMLButtonElement>('#cancel')!;
    const save = document.querySelector<HTMLButtonElement>('#save')!;
    const table = new ElementTable(document.querySelector('tbody')!);
    let sums = '';
    let controller = new AbortController();

    async function takeFiles(): Promise<void> {
      const files = await session.upload(input, {
        signal: controller.signal,
        onProgress: ({ loaded, total }) => Object.assign(bar, { max: total || 1, value: loaded }),
      });
      for (const file of files) {
        const hash = createHash('sha256');
        for await (const chunk of file.stream()) hash.update(chunk);
        const sum = hash.digest('hex');
        sums += `${sum}  ${file.name}\n`;
        table.addRow([file.name, file.size.toLocaleString('en'), `${sum.slice(0, 8)}…`]);
        save.disabled = false;
      }
    }

    input.addEventListener('change', async () => {
      controller = new AbortController();
      problem.textContent = '';
      cancel.disabled = false;
      try {
        await takeFiles();
      } catch (error) {
        if (!(error instanceof DomcastError)) throw error;
        problem.textContent = error.message;
      } finally {
        cancel.disabled = true;
        bar.value = 0;
      }
    });
    cancel.addEventListener('click', () => controller.abort());
    save.addEventListener('click', () => session.download('checksums.txt', sums, { type: 'text/plain' }));
  });
}
