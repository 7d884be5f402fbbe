/**
 * Runs a list of steps against a window and returns all that they showed. The same source runs in Chromium, so it
 * refers to nothing outside itself. A step is a call's number and then the numbers that choose its arguments.
 */
export function runSteps(window, group, steps) {
  const { document } = window;
  const root = document.getElementById('root');
  const held = [root];
  const log = [];
  let numbers = [];
  const number = () => numbers.shift() ?? 0;
  const one = (...choices) => choices[number() % choices.length];
  const hold = (node) =>
    node?.nodeType && !held.includes(node) && root !== node.firstChild ? held.push(node) && node : node;

  // Going down by child position touches one path only, so the rest of a lazy tree stays lazy.
  const node = () => {
    let path = number();
    let at = path % 3 === 0 ? held[Math.floor(path / 3) % held.length] : root;
    for (path = Math.floor(path / 3); path > 0 && at.firstChild; path = Math.floor(path / 11)) {
      if (at !== root && path % 11 === 10) break;
      at = at.childNodes[path % at.childNodes.length];
    }
    return at;
  };
  const child = () => {
    const picked = node();
    return picked === root ? document.createTextNode('new') : picked;
  };
  const element = () => {
    const picked = child();
    return picked.nodeType === 1
      ? picked
      : picked.parentElement && picked.parentElement !== root
        ? picked.parentElement
        : document.createElement('p');
  };
  const any = (selector) => {
    const all = root.querySelectorAll(selector);
    return all[number() % all.length] ?? document.createElement(selector.match(/\w+/)[0]);
  };
  const text = () => one('', 'a', 'b c', ' x\n', '<&">', '\u00a0é');
  const content = () => (number() % 3 ? child() : text());
  const index = () => one(-2, -1, 0, 1, 2, 3, 50);
  const yes = () => one(true, false);
  const attribute = () =>
    one('id', 'class', 'title', 'TITLE', 'data-x-y', 'a b', 'viewBox', 'xlink:href', 'hidden', '');
  const namespace = () =>
    one(null, 'http://www.w3.org/1999/xhtml', 'http://www.w3.org/2000/svg', 'http://www.w3.org/1999/xlink');
  const markup = () =>
    one(
      '',
      'a<b>c</b>',
      '<td>x</td>',
      '<p id=a><i class="a b">y',
      '<svg><g/></svg>',
      '<template><u>t</u></template>',
      '<!--c-->&amp;',
      '<',
    );
  const where = () => one('beforebegin', 'afterbegin', 'beforeEnd', 'afterend', 'nowhere');
  const token = () => one('a', 'b', 'c', '', 'a b');
  const selector = () =>
    one(
      '*',
      'i',
      '#a',
      '.a.b',
      'p > i',
      'div i',
      'i + b',
      'i ~ *',
      'li ~ li ~ .a i',
      '#a i',
      'p#a > *',
      '#root [id=deep]',
      '#a ~ ul',
      ':has(~ .a)',
      'ul:has(i, + svg) li',
      ':has(+ li > i)',
      ':nth-last-of-type(2n)',
      ':scope > *',
      '[title]',
      '[class~=b]',
      '[title^="a" i]',
      'li:nth-child(2n+1)',
      ':nth-last-child(-n+2)',
      ':nth-of-type(2)',
      ':nth-child(1 of .a)',
      ':not(i, b)',
      ':is(p, li):has(> i)',
      ':has(+ b)',
      ':empty',
      ':first-child',
      ':only-of-type',
      'linearGradient',
      '[viewBox]',
      '[*|href]',
      'u',
      'P',
      'p::before',
      '',
      'p >',
      '> p',
      '#1',
      ':nope',
      'a[b!=c]',
      ':contains(a)',
      'p,',
    );
  const value = () =>
    one(
      '',
      'a',
      'b',
      ' a\r\nb ',
      '5',
      '1.50',
      '-3',
      '1e2',
      '2024-02-29',
      '2023-02-29',
      '12:30',
      '2024-02-29 12:30:00',
      '2020-W53',
      '2024-05',
      '#ABCDEF',
      'x@y.z',
      'http://a/',
    );
  const type = () =>
    one(
      'text',
      'number',
      'checkbox',
      'radio',
      'hidden',
      'range',
      'email',
      'url',
      'date',
      'time',
      'week',
      'month',
      'datetime-local',
      'color',
      'nope',
    );
  const set = (target, property, to) => Reflect.set(target, property, to) && target[property];
  const validity = ({ validity: v, willValidate }) => [
    willValidate,
    v.valid,
    v.valueMissing,
    v.typeMismatch,
    v.patternMismatch,
    v.rangeUnderflow,
    v.rangeOverflow,
    v.stepMismatch,
  ];

  const groups = {
    tree: [
      () => hold(document.createElement(one('div', 'I', 'template', 'br', 'a>b', '1'))),
      () => hold(document.createElementNS(namespace(), one('g', 'x:y', 'xml:a', 'xmlns', 'B', ':'))),
      () => hold(document.createDocumentFragment()),
      () => hold(document.createComment(text())),
      () => hold(child().cloneNode(yes())),
      () => hold(document.importNode(child(), yes())),
      () => hold(document.implementation.createHTMLDocument('').adoptNode(child())),
      () => hold(any('template').content),
      () => node().appendChild(child()),
      () => node().insertBefore(child(), child()),
      () => ((at) => at.parentNode?.insertBefore(child(), at))(child()),
      () => ((at) => hold(at.parentNode?.replaceChild(child(), at)))(child()),
      () => hold(node().removeChild(child())),
      () => hold(child()).remove?.(),
      () => element()[one('append', 'prepend', 'replaceChildren', 'before', 'after', 'replaceWith')](content()),
      () => element()[one('before', 'after', 'replaceWith')](text(), document.createElement('b')),
      () => set(child(), 'textContent', text()),
      () => set(child(), 'nodeValue', text()),
      () => set(element(), 'innerHTML', markup()),
      () => set(element(), 'outerHTML', markup()),
      () => element().insertAdjacentHTML(where(), markup()),
      () => element().insertAdjacentElement(where(), element()),
      () => element().insertAdjacentText(where(), text()),
      () => node().normalize(),
      () => hold(child().splitText?.(index())),
      () => child().replaceData?.(index(), index(), text()),
      () => child().wholeText,
      () => element().setAttribute(attribute(), text()),
      () => element().setAttributeNS(namespace(), attribute(), text()),
      () => element()[one('removeAttribute', 'toggleAttribute', 'getAttribute', 'hasAttribute')](attribute()),
      () => element().getAttributeNS(namespace(), one('href', 'id')),
      () => Array.from(element().attributes, (each) => [each.name, each.localName, each.value]),
      () => ((list) => [list?.[one('add', 'remove', 'toggle', 'contains')](token()), [...list]])(element().classList),
      () => element().classList.replace(token(), token()),
      () => ((data) => data && [set(data, one('xY', 'k', 'a-b'), text()), { ...data }])(element().dataset),
      () => node().compareDocumentPosition(node()) & ~(2 | 4),
      () => ((position) => (position & 1 ? 1 : position))(node().compareDocumentPosition(node())),
      () => ((at) => [at.isEqualNode(node()), at.isEqualNode(at.cloneNode(true)), at.contains(node())])(node()),
      () =>
        ((at) => [
          at.parentNode === null,
          at.previousSibling,
          at.nextSibling,
          at.lastChild,
          at.isConnected,
          at.textContent,
        ])(child()),
      () =>
        ((at) => [at.childElementCount, at.children[index()], at.nextElementSibling, at.outerHTML, at.tagName])(
          element(),
        ),
      () => node().lookupNamespaceURI(one(null, 'x', 'xml')),
      () => [...element().querySelectorAll(selector())],
      () => [...root.querySelectorAll(selector())],
      () => [element().matches(selector()), element().closest(one('p', 'li', '.a', ':scope'))],
      () => document.getElementById(one('a', 'b c', 'deep')),
      () => [...root.getElementsByTagName(one('*', 'I', 'linearGradient', 'x:y'))],
      () => [...root.getElementsByTagNameNS(namespace(), one('*', 'g'))],
      () => [...root.getElementsByClassName(one('a', 'b a', ''))],
      () => {
        const verdicts = { P: one(1, 2, 3), UL: one(1, 2, 3), I: 3 };
        const walker = document.createTreeWalker(root, one(1, 5, 0xffffffff), (each) => verdicts[each.nodeName] ?? 1);
        const moves = [
          'nextNode',
          'nextNode',
          'previousNode',
          'firstChild',
          'lastChild',
          'nextSibling',
          'previousSibling',
          'parentNode',
        ];
        return [
          walker.nextNode(),
          ...numbers.flatMap((each) => [walker[moves[each % 8]](), walker[moves[(each >> 3) % 8]]()]),
        ];
      },
    ],
    tables: [
      () => any('table, tbody, thead').insertRow(index()),
      () => any('table, tbody, tfoot').deleteRow(index()),
      () => any('tr').insertCell(index()),
      () => any('tr').deleteCell(index()),
      () => any('table')[one('create', 'delete') + one('THead', 'TFoot', 'Caption')](),
      () => any('table').createTBody(),
      () =>
        ((table) => [table.rows.length, table.rows[index()], table.tBodies.length, table.tHead, table.caption])(
          any('table'),
        ),
      () => ((row) => [row.rowIndex, row.sectionRowIndex, row.cells.length])(any('tr')),
      () => ((cell) => [cell.cellIndex, set(cell, one('colSpan', 'rowSpan'), index())])(any('td')),
      () => any('table, tbody, tfoot').appendChild(any('tr')),
      () => any('tbody').prepend(document.createElement(one('tr', 'div'))),
      () => any('tbody').children[number() % 45],
      () => any('table').append(...Array.from({ length: 33 }, () => document.createElement(one('tbody', 'tr')))),
      () => any('tr').append(...Array.from({ length: 33 }, () => document.createElement(one('th', 'td', 'b')))),
      () => any('tbody, thead').remove(),
    ],
    controls: [
      () => set(any('input, textarea'), one('value', 'value', 'defaultValue'), value()),
      () => set(any('input'), one('checked', 'defaultChecked'), yes()),
      () => set(any('input[type=radio]'), one('checked', 'defaultChecked'), yes()),
      () => set(any('input[type=radio]'), 'name', one('r', 's', '')),
      () =>
        ((input) => [set(input, 'type', type()), set(input, 'value', value()), validity(input)])(
          document.createElement('input'),
        ),
      () =>
        set(
          Object.assign(any('input[name=t], input[name=c]'), { value: value() }),
          'type',
          one('text', 'checkbox', 'hidden', 'number', 'email'),
        ),
      () => set(any('input[type=number]'), one('min', 'max', 'step'), one('2', '0.5', '10', 'any', '')),
      () => set(any('input, select, textarea, fieldset'), one('required', 'disabled'), yes()),
      () => ((input) => [input.valueAsNumber, input.valueAsDate?.toJSON()])(any('input')),
      () => validity(any('input, select, textarea')),
      () => any('input, label, button').click(),
      () => any('form').reset(),
      () => any('form').checkValidity(),
      () => any('form').append(any('input')),
      () => any('form').prepend(any('input').cloneNode()),
      () => [...any('form').elements].map((each) => each.name),
      () => [any('form').elements.r?.value, any('form').elements.r?.length, document.getElementsByName('r').length],
      () => any('option').index,
      () => [...new window.FormData(any('form'))],
      () => ((control) => [control.form?.id, control.labels?.length])(any('input')),
      () => [
        ...root.querySelectorAll(
          one(':checked', 'input:disabled', 'input:enabled', ':required', 'input:invalid', 'input:read-only'),
        ),
      ],
      () => set(any('select'), 'value', value()),
      () => set(any('select'), 'selectedIndex', index()),
      () => set(any('option'), 'selected', yes()),
      () => any('select').add(new window.Option('n', value(), yes(), yes()), index()),
      () => any('select').remove(index()),
      () => any('select, optgroup').prepend(any('option')),
      () =>
        set(any('select'), 'innerHTML', one('', '<option>a<option>b', '<option disabled>a<option>b<option selected>5')),
      () =>
        ((select) => [select.type, select.length, select.value, select.selectedIndex, [...select.selectedOptions]])(
          any('select'),
        ),
    ],
  };

  const show = (result) => {
    if (Array.isArray(result)) return result.map(show);
    if (!result?.nodeType) return typeof result === 'object' ? JSON.stringify(result) : String(result);
    let position = 0;
    for (let at = result.previousSibling; at; at = at.previousSibling) position++;
    return `${result.localName ?? result.nodeName}@${position}`;
  };
  const dump = (at) => {
    const attributes = Array.from(at.attributes ?? [], (each) => `${each.namespaceURI} ${each.name}=${each.value}`);
    const state = /^(input|select|textarea|option)$/.test(at.localName) ? [at.value, at.checked, at.selected] : [];
    const children = [...at.childNodes, ...(at.content?.nodeType ? [at.content] : [])].flatMap(dump);
    return [
      [at.namespaceURI, at.prefix, at.localName ?? at.nodeName, at.nodeValue, ...attributes, ...state].join('|'),
      ...children.map((line) => ` ${line}`),
    ];
  };

  for (const name of ['submit', 'reset', 'change', 'input', 'click']) {
    root.addEventListener(name, (event) => log.push(`${name} at ${show(event.target)}`));
  }
  root.addEventListener('submit', (event) => event.preventDefault());
  for (const [call, ...rest] of steps) {
    const step = groups[group][call % groups[group].length];
    const source = `call ${call % groups[group].length}`;
    numbers = rest;
    try {
      log.push(`${source}: ${JSON.stringify(show(step()))}`);
    } catch (error) {
      log.push(`${source} throws ${error.name}`);
    }
  }
  return [...log, ...held.flatMap(dump)];
}
