import { pino } from 'pino';
import { createApp, DomcastError } from '../../server/index.ts';
import { launchChromium } from '../support/chromium.ts';
import { assertSame, edit, spell, spellInBrowser } from './trees.ts';

const PATIENCE_MS = 10_000;

/** One app, one browser and a few tabs, which take templates through a live page's life. */
export async function startStage(tabCount) {
  const app = createApp({ logger: pino({ level: 'error' }) });
  const origin = await app.listen();
  const browser = await launchChromium();
  const context = await browser.newContext();
  context.setDefaultTimeout(PATIENCE_MS);
  const tabs = await Promise.all(Array.from({ length: tabCount }, () => context.newPage()));
  let routes = 0;

  /** Resolves with 'refused' if the template may be refused and is, with a DomcastError. */
  async function play(source, tab, mayRefuse) {
    const path = `/cases/${routes++}`;
    const sessions = [];
    try {
      app.page(path, source, (session) => void sessions.push(session));
    } catch (error) {
      if (mayRefuse && error instanceof DomcastError) return 'refused';
      throw error;
    }
    try {
      const response = await tab.goto(new URL(path, origin).href, { waitUntil: 'commit' });
      assertSame(String(response.status()), '200', 'the status');
      await tab.waitForFunction("document.documentElement?.getAttribute('data-domcast') === 'live'", null, {
        polling: 5,
      });
      const [session] = sessions;
      const before = await compare(session, tab, 'before edits');
      edit(session.document);
      if ((await compare(session, tab, 'after edits')) === before) throw new Error('the edits changed nothing');
    } finally {
      for (const session of sessions) session.close();
    }
  }

  async function close() {
    await browser.close();
    await app.close();
  }

  return { tabs, play, close, stats: () => app.stats(), version: browser.version() };
}

async function compare(session, tab, when) {
  const giveUp = setTimeout(() => session.close(), PATIENCE_MS);
  await session.flush().finally(() => clearTimeout(giveUp));
  const tree = spell(session.document);
  assertSame(await spellInBrowser(tab), tree, `the browser's tree ${when}`);
  return tree;
}
