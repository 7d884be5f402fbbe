import { BUTTONS } from './rows.js';

export const row = (id, label) =>
  `<tr><td class="col-md-1">${id}</td><td class="col-md-4"><a>${label}</a></td><td class="col-md-1">` +
  '<a><span class="icon icon-remove" aria-hidden="true"></span></a></td><td class="col-md-6"></td></tr>';

export const STYLE = 'table{table-layout:fixed;width:40em}.danger{background:pink}.icon::before{content:"x"}';

export const page = (body, head = '') =>
  `<!doctype html><html><head><meta charset="utf-8"><title>Benchmark</title>${head}</head><body>${body}</body></html>`;

export const COUNTER = '<button id="add">Add one</button><span id="count">0</span>';

export function tablePage(rows, script = '') {
  const buttons = Object.keys(BUTTONS).map((name) => `<button id="${name}">${name}</button>`);
  return page(`${buttons.join('')}${COUNTER}<table><tbody>${rows}</tbody></table>${script}`, `<style>${STYLE}</style>`);
}

/** An article of at least `bytes`, with a node for about every 25 of them, and the counter in its middle. */
export function articlePage(bytes) {
  const sections = [];
  for (let size = 0, n = 1; size < bytes; n++) {
    const items = [1, 2, 3].map((item) => `<li><a href="/notes/${n}/${item}">Note ${n}.${item}</a></li>`);
    sections.push(
      `<section id="part-${n}"><h2>Part ${n}</h2>\n<p class="lead">This part has <em>some stress</em>, a few ordinary ` +
        `sentences, and <code>code(${n})</code>. Nothing in it changes while the page is open, so a session has no ` +
        `reason to keep a copy of it.</p>\n<ul>${items.join('')}</ul></section>\n`,
    );
    size += sections.at(-1).length;
  }
  sections.splice(sections.length >> 1, 0, `<p>${COUNTER}</p>`);
  return page(`<main>${sections.join('')}</main>`);
}
