// Debian's WebKitGTK, through classic WebDriver. Playwright can drive only its own build of WebKit.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { findProgram } from '../../../scripts/find-browser.ts';
import { freePort } from '../port.ts';

/** Calls `attempt` until it gives something other than undefined. `describe()` says what did not happen in time. */
export async function poll(attempt, timeout, describe) {
  const deadline = Date.now() + timeout;
  for (let pause = 5; ; pause = Math.min(pause * 2, 50)) {
    const result = await attempt();
    if (result !== undefined) return result;
    if (Date.now() > deadline) throw new Error(`Timeout ${timeout}ms exceeded: ${describe()}`);
    await sleep(pause);
  }
}

/**
 * Runs a program in a process group of its own, which ends when the program does or when our end of a pipe closes.
 * The pipe closes however this process dies, so not even a killed worker leaves a browser behind.
 */
function tether(program, args, env) {
  const path = findProgram(program);
  if (!path) throw new Error(`${program} is not on PATH. On Debian, install webkit2gtk-driver and xvfb.`);
  const child = spawn('sh', ['-c', '("$@"; kill 0) & read _; kill 0', 'sh', path, ...args], {
    detached: true,
    env: { ...process.env, ...env },
  });
  let log = '';
  child.stderr.on('data', (chunk) => (log = `${log}${chunk}`.slice(-2000)));
  const closed = once(child, 'close');
  return {
    output: child.stdout.resume(),
    /** Gives the result of `work`, unless the program ends first. */
    during: (work) => Promise.race([work, closed.then(() => Promise.reject(new Error(`${program} ended.\n${log}`)))]),
    async stop() {
      child.stdin.end();
      await closed;
    },
  };
}

/** Starts a browser whose every request goes to `proxy`. It has a screen of its own, so that nothing takes its focus. */
export async function startDriver(proxy) {
  const programs = [];
  async function stop() {
    for (const program of programs.splice(0)) await program.stop();
  }
  try {
    const screen = tether('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '1600x1200x24']);
    programs.unshift(screen);
    const [display] = await screen.during(once(screen.output, 'data'));
    const port = await freePort();
    const driver = tether('WebKitWebDriver', [`--port=${port}`], {
      DISPLAY: `:${Number(display)}`,
      GDK_BACKEND: 'x11',
      // There is no desktop to ask, and OpenGL in software costs more than the tests do.
      DBUS_SESSION_BUS_ADDRESS: 'disabled:',
      NO_AT_BRIDGE: '1',
      // Under C.UTF-8, navigator.language is "C", which Intl refuses. Plain C gives en-US.
      LC_ALL: 'C',
      WEBKIT_DISABLE_COMPOSITING_MODE: '1',
    });
    programs.unshift(driver);

    async function request(method, path, body) {
      const options = { method, body: JSON.stringify(body), signal: AbortSignal.timeout(40_000) };
      const response = await fetch(`http://127.0.0.1:${port}${path}`, options).catch((cause) =>
        Promise.reject(new Error(`WebDriver did not answer ${method} ${path}`, { cause })),
      );
      const { value } = await response.json();
      if (!response.ok) throw new Error(`WebDriver: ${value.error}: ${value.message} (${method} ${path})`);
      return value;
    }
    const status = () => request('GET', '/status').catch(() => {});
    await driver.during(poll(status, 30_000, () => 'WebKitWebDriver does not answer'));
    const alwaysMatch = {
      // Or every command would wait for the page to load, and no test could see a page that is still loading.
      pageLoadStrategy: 'none',
      proxy: { proxyType: 'manual', httpProxy: proxy, sslProxy: proxy },
      // Playwright turns the back/forward cache off in the other browsers, and the tests count on that.
      'webkitgtk:browserOptions': { args: ['--automation', '--enable-page-cache=false'] },
    };
    const { sessionId } = await driver.during(request('POST', '/session', { capabilities: { alwaysMatch } }));
    return { send: (method, path, body) => request(method, `/session/${sessionId}${path}`, body), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
