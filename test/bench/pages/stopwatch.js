// Runs in every contender's page before its own script. It clicks, times the result, and checks it against a model.

import { decode, isDeflated } from '../../../browser/codec.ts';
import { BUTTONS, Model, SWAPPED } from '../shared/rows.js';

const TIMEOUT_MS = 60_000;
const URGENT = { priority: 'user-blocking' };
const SHAPE = 'td.col-md-1 + td.col-md-4:has(> a) + td.col-md-1:has(> a > span.icon[aria-hidden]) + td.col-md-6:empty';

const model = new Model();
let count = 0;
let received = [];
/** When the click's message left, and when the first answer came. */
let sentAt;
let answeredAt;

window.WebSocket = class extends WebSocket {
  constructor(...args) {
    super(...args);
    this.addEventListener('message', ({ data }) => {
      answeredAt ??= performance.now();
      received.push(data);
    });
  }

  send(data) {
    sentAt ??= performance.now();
    super.send(data);
  }
};

const sizeOf = (parts) => new Blob(parts).size;

/** The messages' size, had they not been compressed. Only domcast's are binary. */
async function inflatedSizeOf(messages) {
  let size = sizeOf(messages);
  const frames = messages.filter((data) => data instanceof ArrayBuffer).map(decode);
  for (const bytes of frames.flat().filter(isDeflated)) {
    const inflated = await new Response(
      new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate')),
    ).blob();
    size += inflated.size - bytes.length;
  }
  return size;
}

/** Resolves to the time just after the next frame's layout and paint. */
const painted = () =>
  new Promise((resolve) => requestAnimationFrame(() => scheduler.postTask(() => resolve(performance.now()), URGENT)));

function rowIsRight(element, { id, label }) {
  const cell = element.firstElementChild;
  return (
    cell.textContent === String(id) &&
    cell.nextElementSibling.textContent === label &&
    element.classList.contains('danger') === (id === model.selected)
  );
}

/** Changes the model. Returns what to click, a row that will show the change, and the text that is new. */
function plan(name, index, rows) {
  if (name === 'counter') {
    count++;
    return { target: document.getElementById('add'), text: [count] };
  }
  if (name === 'select' || name === 'remove') {
    model[name](model.rows[index].id);
    return { target: rows[index].querySelector(name === 'select' ? 'a' : 'span'), witness: index, text: [] };
  }
  const before = model.rows.length;
  BUTTONS[name](model);
  const target = document.getElementById(name);
  if (name === 'swap') return { target, witness: SWAPPED[0], text: [] };
  if (name === 'update') {
    return { target, witness: 0, text: model.rows.filter((_, at) => at % 10 === 0).map(({ label }) => label) };
  }
  return { target, text: model.rows.slice(before).flatMap(({ id, label }) => [id, label]) };
}

window.perform = async (name, index) => {
  const { children: rows } = document.querySelector('tbody');
  const counter = document.getElementById('count');
  const { target, witness, text } = plan(name, index, rows);
  const hasChanged = () =>
    name === 'counter'
      ? counter.textContent === String(count)
      : witness === undefined
        ? rows.length === model.rows.length
        : rowIsRight(rows[witness], model.rows[witness]);
  if (hasChanged()) throw new Error(`"${name}" has nothing to change.`);

  received = [];
  sentAt = answeredAt = undefined;
  let started;
  let firstPaint;
  let paint;
  let checking;
  const former = rows.length;
  const ms = await new Promise((resolve, reject) => {
    const timeout = setTimeout(() => reject(new Error(`"${name}" did not happen.`)), TIMEOUT_MS);
    const observer = new MutationObserver(() => {
      if (rows.length !== former) firstPaint ??= painted();
      if (!hasChanged()) return;
      paint = painted();
      const elapsed = performance.now() - started;
      observer.disconnect();
      clearTimeout(timeout);
      // Still in the same task, so no later message can have put anything right.
      const right = (element, at) => rowIsRight(element, model.rows[at]) && element.lastElementChild.matches(SHAPE);
      const isRight = rows.length === model.rows.length && [...rows].every(right);
      checking = performance.now() - started - elapsed;
      if (isRight) resolve(elapsed);
      else reject(new Error(`The table is wrong after "${name}".`));
    });
    observer.observe(document.body, {
      subtree: true,
      childList: true,
      characterData: true,
      attributeFilter: ['class'],
    });
    started = performance.now();
    target.click();
  });
  const [first, last] = await Promise.all([firstPaint ?? paint, paint]);
  // The check of the rows is the benchmark's own time, and delays any paint that follows it.
  const since = (time) => time - started - (time > started + ms ? checking : 0);
  const stages = { before: sentAt - started, away: answeredAt - sentAt, after: started + ms - answeredAt };
  const sizes = { bytes: sizeOf(received), inflated: await inflatedSizeOf(received), text: sizeOf(text) };
  return { ms, paint: since(last), firstPaint: since(first), ...stages, ...sizes };
};

/** From the start of the page's load: its first paint, and the answer to a click made as soon as it says it is live. */
window.timeLoad = async (live) => {
  const until = (condition) =>
    new Promise((resolve) => {
      const observer = new MutationObserver(() => condition() && resolve(observer.disconnect()));
      observer.observe(document, { subtree: true, childList: true, characterData: true, attributes: true });
    });
  await until(() => document.querySelector(live));
  document.getElementById('add').click();
  await until(() => document.getElementById('count').textContent === '1');
  const answered = performance.now();
  const [{ startTime }] = await new Promise((resolve) =>
    new PerformanceObserver((list) => resolve(list.getEntries())).observe({ type: 'paint', buffered: true }),
  );
  return { paint: startTime, answered };
};
