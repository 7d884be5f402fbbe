// Scripts for the edges of the DOM and HTML standards. Each runs here and in Chromium, so it may use only its argument:
// `note(label, read)` records what `read` gives or throws, and `make(markup)` puts an element in the page.

export const EDGES = {
  'node iterators, while nodes leave'({ document, make, note }) {
    const markup = '<p id="r"><a id="a"><b id="b"></b>t<b id="c"></b></a><!--x--><i id="d"><u id="e"></u></i></p>';
    for (const rootId of ['r', 'a', 'd']) {
      for (const leaving of 'rabcde') {
        for (let steps = 0; steps < 18; steps++) {
          // Against the standard, Chromium stays on a removed node that nothing follows.
          if (rootId === 'r' && leaving === 'd' && steps > 12 && steps % 2) continue;
          const top = make(markup);
          const find = (id) => (id === 'r' ? top : top.querySelector(`#${id}`));
          const iterator = document.createNodeIterator(find(rootId));
          for (let step = 0; step <= steps >> 1; step++) iterator.nextNode();
          if (steps % 2) iterator.previousNode();
          find(leaving).remove();
          note(`${rootId} ${leaving} ${steps}`, () => [
            iterator.referenceNode,
            iterator.pointerBeforeReferenceNode,
            iterator.nextNode(),
            iterator.previousNode(),
            iterator.previousNode(),
          ]);
          top.remove();
        }
      }
    }
    for (const change of ['textContent', 'innerHTML', 'move', 'adopt', 'filter']) {
      const root = make(markup);
      const iterator = document.createNodeIterator(root, 1, (node) => {
        if (change === 'filter' && node.id === 'c') node.parentNode.remove();
        return 1;
      });
      for (let step = 0; step < 3; step++) iterator.nextNode();
      if (change === 'adopt') document.implementation.createHTMLDocument().body.append(root);
      if (change === 'move' || change === 'adopt') root.append(root.firstChild);
      else if (change !== 'filter') root[change] = '<s id="s"></s>';
      note(change, () => [iterator.nextNode(), iterator.referenceNode, iterator.nextNode()]);
    }
  },

  "a walker's steps, when its filter gives none of the three verdicts"({ document, make, note }) {
    const root = make('<p id="r"><a id="a"><b id="b"></b></a><i id="c"></i><a id="d"><b id="e"></b></a></p>');
    for (const verdict of [false, undefined, 2, 3, 4]) {
      for (const step of ['firstChild', 'lastChild', 'nextSibling', 'previousSibling', 'nextNode', 'previousNode']) {
        const walker = document.createTreeWalker(root, 1, (node) => (node.localName === 'a' ? verdict : 1));
        if (/Sibling|previous/.test(step)) walker.currentNode = root.children[1];
        note(`${verdict} ${step}`, () => walker[step]());
      }
    }
  },

  'escapes and rare characters in selectors'({ make, note }) {
    const root = make('<p></p>');
    for (const name of ['jazz', 'j azz', 'é1', '£5', '§', 'a\xa0b', 'x\ufffd', 'a\\6A', '1st', 'a:b']) {
      Object.assign(root.appendChild(make('<b></b>')), { id: name, className: name, title: name });
    }
    const escapes = ['\\6A azz', '\\6a\r\nazz', '\\00006Aazz', '\\6A\tazz', 'j\\ azz', '\\E9 1', '\\31 st', 'a\\:b'];
    for (const name of [...escapes, '£5', '\\£5', '§', 'x\\DABC', 'x\\0', 'x\\110000', 'a\\\\6A']) {
      for (const selector of [`#${name}`, `.${name}`, `[title=${name}]`, `[title="${name}"]`, `:is(#${name}, i)`])
        note(selector, () => [...root.querySelectorAll(selector)]);
    }
    note('a hard space', () => [root.querySelector('#a\xa0b'), root.querySelector('[title=a\xa0b]')]);
    note('before a flag', () => root.querySelector('[title=§ i]'));
    note('at the end', () => root.querySelector('#x\\'));
    note('before a combinator', () => make('<p id="£"><i id="in"></i></p>').querySelector('#£ i'));
  },

  "a collection's own names"({ make, note }) {
    const root = make('<form><input id="a" name="b"><input name="b"><input id=""><svg id="c" name="d"></svg></form>');
    const lists = [root.children, root.getElementsByTagName('input'), root.childNodes];
    for (const list of lists) {
      note('all', () => Object.getOwnPropertyNames(list));
      note('listed', () => Object.keys(list));
      note('own', () => ['a', 'b', 'c', 'd', '', 'length', '0', '9'].map((name) => Object.hasOwn(list, name)));
    }
  },

  'whose click it is'({ make, note }) {
    for (const inner of ['<a href="#x"></a>', '<area href="#x">', '<a></a>', '<input type="hidden">']) {
      const form = make(`<form><input value="a"><button type="reset">${inner}</button></form>`);
      form.firstChild.value = 'b';
      form.lastChild.firstChild.click();
      note(`${inner} in a button`, () => form.firstChild.value);
    }
    for (const type of ['hidden', 'text']) {
      const label = make(`<label><input type="checkbox"><input type="${type}"></label>`);
      label.lastChild.click();
      note(`${type} in a label`, () => label.firstChild.checked);
    }
  },

  "a label's focus"({ document, make, note }) {
    for (const markup of [
      '<label><input id="inside"></label>',
      '<label for="named"><input id="other"><input id="named"></label>',
      '<label id="itself" tabindex="-1"><input></label>',
      '<label><input disabled></label>',
      '<label for="nothing"><input></label>',
    ]) {
      make(markup).focus();
      note(markup, () => document.activeElement);
    }
  },

  "options' texts, custom messages and the probing of listeners' options"({ window, make, note }) {
    for (const inner of ['<script>b</script>', '<svg><script>b</script></svg>', '<i>b<script>d</script></i>']) {
      const option = make('<option></option>');
      option.append('a ', make(`<span>${inner}</span>`), ' c');
      note(inner, () => [option.text, option.value, option.label]);
    }
    const input = make('<input>');
    input.setCustomValidity('a\rb\r\nc\n');
    note('message', () => input.validationMessage);
    for (const name of ['capture', 'once', 'passive', 'signal']) {
      let isRead = false;
      const get = () => {
        isRead = true;
      };
      window.addEventListener('probe', null, Object.defineProperty({}, name, { get }));
      note(name, () => isRead);
    }
  },

  'filters of iterators and walkers'({ window, document, make, note }) {
    const root = make('<p id="r"><a id="a"><b id="b"></b>t</a><!--x--><i id="d"></i></p>');
    for (const create of ['createNodeIterator', 'createTreeWalker']) {
      const all = (...args) => {
        const walker = document[create](root, ...args);
        return Array.from({ length: 6 }, () => walker.nextNode());
      };
      for (const show of [undefined, null, 1, 4, 128, -1]) note(`${create} ${show}`, () => all(show));
      for (const verdict of [0, 1, 2, 3, 4, true, false, '1', undefined, 65537])
        note(`${create} says ${verdict}`, () => all(1, (node) => (node.id === 'a' ? verdict : 1)));
      for (const filter of [{}, { acceptNode: 1 }, { acceptNode: () => 3 }, undefined, 5])
        note(`${create} filter`, () => all(1, filter));
      note(`${create} no root`, () => document[create](null));
      const walker = document[create](root, 1, () => walker.nextNode());
      note(`${create} again`, () => walker.nextNode());
      const plain = document[create](root);
      note(`${create} members`, () => [plain.root, plain.whatToShow, plain.filter, plain.detach?.(), `${plain}`]);
      note(`${create} fixed`, () => ['root', 'whatToShow', 'filter'].map((name) => Reflect.set(plain, name, null)));
    }
    note('currentNode', () => Reflect.set(document.createTreeWalker(root), 'currentNode', null));
    note('constants', () => Object.entries(window.NodeFilter).sort());
  },

  'names of interfaces'({ window, document, make, note }) {
    const tagOf = (value) => Object.prototype.toString.call(value);
    const element = make('<form><select></select><input name="a"><input name="a"></form>');
    const xml = document.implementation.createDocument(null, 'a');
    const observer = new window.MutationObserver(() => {});
    observer.observe(element, { attributes: true });
    element.id = 'f';
    const values = [
      ...[window, document, xml, xml.documentElement, document.doctype, document.implementation, window.location],
      ...[document.createTextNode(''), document.createComment(''), xml.createCDATASection('')],
      ...[xml.createProcessingInstruction('a', ''), document.createDocumentFragment(), document.createAttribute('a')],
      ...[element.attributes, element.classList, element.style, element.dataset, element.children, element.childNodes],
      ...[element.elements, element.elements.a, element.firstChild.options],
      ...[element.lastChild.validity, observer, observer.takeRecords()[0], new window.FormData()],
      ...[new window.DOMParser(), new window.XMLSerializer(), new window.EventTarget(), new window.Document()],
      ...[new window.Event('a'), new window.WheelEvent('a'), new window.Image(), new window.Text()],
    ];
    for (const value of values) note('tag', () => [tagOf(value), value instanceof window[tagOf(value).slice(8, -1)]]);
    const tags =
      'a abbr acronym address applet area article aside audio b base basefont bdi bdo bgsound big blink blockquote br ' +
      'center cite code dd dfn dir dt em figcaption figure font footer frame frameset header hgroup i isindex kbd ' +
      'keygen listing main mark marquee menu multicol nav nextid nobr noembed noframes noscript object param plaintext ' +
      'rb rp rt rtc ruby s samp search section small spacer strike strong sub summary sup td title tt u var wbr xmp ' +
      'my-own unheard';
    for (const tag of tags.split(' ')) {
      note(tag, () => {
        const made = document.createElement(tag);
        return [tagOf(made), made instanceof window[tagOf(made).slice(8, -1)]];
      });
    }
    for (const name of ['Node', 'Element', 'Document', 'Text', 'NodeList', 'Event', 'TreeWalker', 'HTMLElement'])
      note(name, () => [window[name].name, tagOf(window[name].prototype)]);
  },

  "the prototypes' own getters serve every kind of node"({ window, document, make, note }) {
    const element = make('<p id="p">text</p>');
    for (const name of ['nodeType', 'nodeName', 'firstChild', 'lastChild', 'nextSibling', 'childNodes']) {
      const { get } = Object.getOwnPropertyDescriptor(window.Node.prototype, name) ?? {};
      for (const node of [element, element.firstChild, document.createDocumentFragment()])
        note(name, () => (name === 'childNodes' ? get.call(node).length : get.call(node)));
      if (name.startsWith('node')) note(`${name} of no node`, () => get.call({ nodeType: 1, nodeName: 'P' }));
    }
  },

  'documents with no page'({ window, document, note }) {
    const parse = (type) => new window.DOMParser().parseFromString('<a/>', type);
    const { implementation } = document;
    const documents = {
      html: () => implementation.createHTMLDocument(''),
      xml: () => implementation.createDocument(null, ''),
      svg: () => implementation.createDocument('http://www.w3.org/2000/svg', 'svg'),
      constructed: () => new window.Document(),
      parsed: () => parse('text/html'),
      parsedXml: () => parse('text/xml'),
      clone: () => document.cloneNode(),
      xmlClone: () => implementation.createDocument(null, 'a').cloneNode(true),
    };
    for (const [name, make] of Object.entries(documents)) {
      for (const member of ['location', 'contentType', 'inputEncoding', 'compatMode', 'URL', 'ownerDocument'])
        note(`${name} ${member}`, () => make()[member]);
      note(`${name} class`, () => [make() instanceof window.Document, make() instanceof window.XMLDocument]);
    }
    for (const args of [
      [null, null],
      ['', 'a'],
      [null, 'a', 1],
    ])
      note(`createDocument ${args}`, () => implementation.createDocument(...args).documentElement);
    note('title', () => implementation.createHTMLDocument(null).title);
    note('plugins', () => [document.plugins === document.embeds, document.currentScript]);
  },

  createEvent({ document, note }) {
    const names =
      'BeforeUnloadEvent CompositionEvent CustomEvent DragEvent Event Events FocusEvent HashChangeEvent HTMLEvents ' +
      'KeyboardEvent MessageEvent MouseEvent MouseEvents StorageEvent SVGEvents TextEvent UIEvent UIEvents ' +
      'DeviceMotionEvent DeviceOrientationEvent CustomEvents FocusEvents HTMLEvent constructor';
    for (const name of names.split(' ')) {
      for (const spelling of [name, name.toLowerCase(), name.toUpperCase()]) {
        note(spelling, () => {
          const event = document.createEvent(spelling);
          return [event.constructor.name, event.type, event.bubbles, event.isTrusted];
        });
      }
    }
    const event = document.createEvent('Event');
    note('not initialised', () => document.dispatchEvent(event));
    note('no type', () => event.initEvent());
    event.initEvent(5, 1, 'yes');
    note('initialised', () => [event.type, event.bubbles, event.cancelable, document.dispatchEvent(event)]);
  },

  "events' fields"({ window, document, note }) {
    const MOUSE = 'view detail screenX clientX pageX x button buttons which ctrlKey relatedTarget';
    const FIELDS = {
      UIEvent: 'view detail which',
      FocusEvent: 'view detail relatedTarget',
      MouseEvent: MOUSE,
      WheelEvent: `${MOUSE} deltaX deltaMode DOM_DELTA_LINE`,
      PointerEvent: `${MOUSE} pointerId width height pressure tangentialPressure tiltX twist pointerType isPrimary`,
      KeyboardEvent: 'view key code location repeat isComposing charCode keyCode shiftKey DOM_KEY_LOCATION_RIGHT',
      InputEvent: 'data inputType isComposing dataTransfer',
      CompositionEvent: 'view data',
      CustomEvent: 'detail',
      AnimationEvent: 'animationName elapsedTime pseudoElement',
      TransitionEvent: 'propertyName elapsedTime pseudoElement',
      ErrorEvent: 'message filename lineno colno error',
      HashChangeEvent: 'oldURL newURL',
      MessageEvent: 'data origin lastEventId source',
      PageTransitionEvent: 'persisted',
      PopStateEvent: 'state',
      ProgressEvent: 'lengthComputable loaded total',
      StorageEvent: 'key oldValue newValue url storageArea',
      SubmitEvent: 'submitter',
      ToggleEvent: 'oldState newState source',
      CommandEvent: 'command source',
    };
    const given = {
      ...{ view: window, relatedTarget: document.body, submitter: document.body, detail: 7, screenX: 3, clientX: '4' },
      ...{ button: 2, ctrlKey: 'yes', width: 5, location: 2, keyCode: 13, key: 5, data: 'd', elapsedTime: 1.5 },
      ...{
        message: 'm',
        error: 0,
        newURL: 'u',
        persisted: 1,
        state: 0,
        total: 9,
        oldValue: 'o',
        modifierCapsLock: true,
      },
    };
    for (const [name, fields] of Object.entries(FIELDS)) {
      for (const field of fields.split(' ')) {
        note(`${name} ${field}`, () => new window[name]('a')[field]);
        note(`${name} ${field} given`, () => new window[name]('a', given)[field]);
      }
    }
    note('modifier', () => new window.KeyboardEvent('a', given).getModifierState('CapsLock'));
    note('types', () => [new window.MouseEvent(null, null).type]);
    note('no type', () => new window.MouseEvent());
    const INITS = {
      CustomEvent: [[9], 'detail'],
      UIEvent: [[window, 2], 'view detail'],
      MouseEvent: [[window, 1, 2, 3, 4, 5, true, false, true, false, 2, document.body], `${MOUSE} altKey shiftKey`],
      KeyboardEvent: [[window, 'k', 1, true, false, true, false], 'view location ctrlKey altKey shiftKey'],
      CompositionEvent: [[window, 'd'], 'view data'],
    };
    for (const [name, [args, fields]] of Object.entries(INITS)) {
      note(`init${name}`, () => {
        const event = document.createEvent(name);
        event[`init${name}`]('t', true, false, ...args);
        return ['type', 'bubbles', ...fields.split(' ')].map((field) => event[field]);
      });
    }
  },

  dispatch({ window, make, note }) {
    const element = make('<p></p>');
    const during = (listener, event = new window.Event('a', { cancelable: true }), options = {}) => {
      let result;
      element.addEventListener(event.type, () => (result = listener(event)), { once: true, ...options });
      return [element.dispatchEvent(event), result];
    };
    note('window.event', () => [during((event) => window.event === event), window.event]);
    note('passive', () => during((event) => (event.returnValue = false), undefined, { passive: true }));
    note('init meanwhile', () => during((event) => [event.initEvent('b'), event.type]));
    note('path', () => during((event) => event.composedPath().length));
    note('null', () => element.dispatchEvent(null));
    note('a target of its own', () => {
      const target = new window.EventTarget();
      let heard;
      target.addEventListener('a', (event) => (heard = [event.target === target, event.detail]));
      return [target.dispatchEvent(new window.CustomEvent('a', { detail: 1 })), heard];
    });
    note("EventTarget's methods on a node", () => {
      let heard = 0;
      window.EventTarget.prototype.addEventListener.call(element, 'b', () => heard++);
      element.dispatchEvent(new window.Event('b'));
      return heard;
    });
  },

  'clicks in labels and summaries'({ make, note }) {
    const inside = [
      ...['<a href="#">', '<a>', '<button type="button">', '<details>', '<embed>', '<iframe>', '<img usemap="#a">'],
      ...['<img>', '<input>', '<select>', '<textarea>', '<video controls>', '<video>'],
      ...['<audio controls>', '<object>', '<span tabindex="0">', '<label>', '<button type="button" disabled>'],
    ];
    for (const markup of inside) {
      for (const isNested of [false, true]) {
        const label = make(`<label><input type="checkbox">${markup}`);
        const target = isNested ? label.lastChild.appendChild(make('<b></b>')) : label.lastChild;
        target.click();
        note(`${markup} ${isNested}`, () => label.firstChild.checked);
        label.remove();
      }
    }
    for (const markup of ['<summary>', '<summary></summary><summary>', '<summary><input>', '<p><summary>']) {
      const details = make(`<details>${markup}`);
      [...details.querySelectorAll('*')].at(-1).click();
      note(markup, () => details.open);
    }
  },

  async selections({ document, make, note }) {
    const read = (field) => [field.value, field.selectionStart, field.selectionEnd, field.selectionDirection];
    const CHANGES = [
      ...[-1, 0, 2, 9, null].flatMap((at) => [`selectionStart ${at}`, `selectionEnd ${at}`]),
      ...['"forward"', '"backward"', '"none"', '"BACKWARD"', 'null'].map((way) => `selectionDirection ${way}`),
      ...['"abcdef"', '"xy"', '"abc\\ndef"'].map((value) => `value ${value}`),
      ...['[]', '[1]', '[3,1]', '[1,3,"backward"]', '[1,3,"none"]', '[-1,-1]', '["1",null]', '[2,2,"backward"]'].map(
        (args) => `setSelectionRange ${args}`,
      ),
      ...['[]', '["x"]', '["x",1]', '["x",3,1]', '["x",-1,9]', '["x",9,-1]', '[null,0,1]', '["x",0,1,"wrong"]'].map(
        (args) => `setRangeText ${args}`,
      ),
      ...['select', 'start', 'end', 'preserve'].flatMap((mode) =>
        ['0,0', '0,2', '2,3', '1,4', '3,6', '4,4', '7,9'].map((range) => `setRangeText ["xyz",${range},"${mode}"]`),
      ),
      'select []',
      'type "checkbox"',
      'type "search"',
    ];
    const fields = [];
    for (const markup of [
      '<input value="abcdef">',
      '<textarea>abcdef</textarea>',
      '<input type="email" value="a@b">',
    ]) {
      note(`new ${markup}`, () => read(make(markup)));
      for (const change of CHANGES) {
        const field = make(markup);
        if (field.type !== 'email') field.setSelectionRange(1, 4, 'backward');
        if (field.type !== 'textarea' || !change.startsWith('type'))
          fields.push([`${markup} ${change}`, change, field]);
      }
    }
    // Chromium fires `select` with its next frame.
    const later = () =>
      new Promise((resolve) => {
        const last = make('<input value="a">');
        last.onselect = resolve;
        last.setSelectionRange(0, 1);
      });
    await later();
    const heard = new Map();
    document.body.addEventListener('select', ({ target, cancelable }) => heard.set(target, cancelable));
    for (const [label, change, field] of fields) {
      const [name, json] = change.split(' ');
      note(label, () => {
        if (typeof field[name] === 'function') field[name](...JSON.parse(json));
        else field[name] = JSON.parse(json);
        return read(field);
      });
    }
    note('nothing yet', () => heard.size);
    await later();
    for (const [label, , field] of fields) note(`${label} fires`, () => heard.get(field));
  },

  'selections after other changes'({ make, note }) {
    const read = (field) => [field.selectionStart, field.selectionEnd, field.selectionDirection];
    const form = make('<form><input value="abcdef"><textarea>abcdef</textarea></form>');
    for (const field of form.elements) {
      field.value = 'abcdefgh';
      field.setSelectionRange(1, 7, 'backward');
      note('clone', () => read(field.cloneNode(true)));
      form.reset();
      note('reset', () => read(field));
    }
  },

  autocomplete({ make, note }) {
    const values = [
      ...['', 'on', ' OFF ', 'on off', 'name', 'Given-Name', 'nonsense', 'shipping name', 'home name', 'home tel'],
      ...['section-A billing work  email', 'billing section-a email', 'section-a off', 'a section-a name', 'webauthn'],
      ...['username webauthn', 'section-a shipping home tel webauthn', 'off webauthn', 'one-time-code', 'cc-exp-year'],
      ...['address-level4', 'tel-local-suffix', 'fax impp', 'transaction-amount', 'new-password\n', 'bday-day'],
    ];
    for (const markup of ['<input>', '<input type="hidden">', '<textarea>', '<select>']) {
      const field = make(`<form autocomplete="off">${markup}`).firstChild;
      note(markup, () => field.autocomplete);
      for (const value of values) {
        field.autocomplete = value;
        note(`${markup} ${value}`, () => [field.autocomplete, field.getAttribute('autocomplete')]);
      }
    }
  },

  forms({ window, make, note }) {
    const root = make(
      '<div><form id="f"><object id="a" name="o"></object><input id="i" name="n"><label id="l"><meter id="m"></meter></label>' +
        '<select id="s"><option id="x">x</option><option id="y" name="why">y</option></select></form><object id="b" form="f"></object>' +
        '<label id="k" for="p"></label><progress id="p"></progress><fieldset id="t"></fieldset><output id="u"></output></div>',
    );
    const $ = (id) => root.querySelector(`#${id}`);
    for (const id of 'abilmsxptu') {
      for (const member of ['form', 'willValidate', 'validationMessage', 'type'])
        note(`${id} ${member}`, () => $(id)[member]);
      note(`${id} labels`, () => [...($(id).labels ?? [])]);
    }
    note('custom', () => [$('a').setCustomValidity('no'), $('a').validity.customError, $('a').checkValidity()]);
    note('elements', () => [...$('f').elements]);
    note('data', () => [...new window.FormData($('f'))]);
    note('options', () => [$('s').options.why, $('s').namedItem('x'), $('s').item(1)]);
    note('option', () => [new window.Option(null, null).outerHTML, new window.Option('a', 'b', true).selected]);
  },

  'changes of type'({ make, note }) {
    const types =
      'hidden text search tel url email password datetime-local date month week time number range color checkbox radio ' +
      'file submit image reset button';
    for (const from of types.split(' ')) {
      for (const to of types.split(' ')) {
        const input = make(`<input type="${from}">`);
        if (from !== 'file') input.value = ' a\r\nb ';
        input.type = to;
        note(`${from} ${to}`, () => [
          input.value,
          input.getAttribute('value'),
          input.selectionStart,
          input.selectionEnd,
        ]);
      }
    }
  },

  'values of each type'({ make, note }) {
    const VALUES = {
      number: ['1e2', '+1', '1.', '.5', '-0', ' 1', '1e', '1E+2', '2e308', '0x1', '1.50'],
      range: ['', '7.5', '-1', '1e9', 'x'],
      date: ['2024-02-29', '2023-02-29', '0000-01-01', '0001-01-01', '12345-01-01', '2024-1-1', '275760-09-14'],
      month: ['2024-12', '2024-13', '0099-01', '1969-12'],
      week: ['2020-W53', '2021-W53', '2021-w01', '1970-W01', '0001-W01'],
      time: ['24:00', '00:00:00.5', '12:30:60', '12:30:00.1234', '23:59:59.999', '1:00'],
      'datetime-local': ['2024-01-01 12:00', '2024-01-01T12:00:00', '2024-01-01T12:00:01.100', '2024-01-01t12:00'],
      email: [' a@b ', 'a@b,c@d', 'a@-b', 'a@b.'],
      url: [' http://a ', 'a', 'a:'],
      color: ['#ABCDEF', '#abc', '', '#12345'],
    };
    const LIMITS = [
      '',
      'required readonly',
      'step="any"',
      'step="2" min="1" max="6"',
      'step="0.1"',
      'multiple pattern="a.*"',
    ];
    for (const [type, values] of Object.entries(VALUES)) {
      for (const limits of LIMITS) {
        for (const value of values) {
          const input = make(`<input type="${type}" ${limits}>`);
          const label = `${type} ${limits} "${value}"`;
          input.value = value;
          note(label, () => [
            input.value,
            `${input.valueAsNumber}`,
            input.valueAsDate?.getTime(),
            input.validity.valid,
          ]);
          if (input.value !== '')
            note(`${label} up`, () => [input.stepUp(2), input.value, input.stepDown(), input.value]);
        }
      }
      for (const number of [0, -1, 86400001, 1e13, 1e21, Number.NaN])
        note(
          `${type} as ${number}`,
          () => Object.assign(make(`<input type="${type}">`), { valueAsNumber: number }).value,
        );
      for (const date of [new Date(1e12), new Date(Number.NaN), null, 5, {}])
        note(`${type} as date`, () => Object.assign(make(`<input type="${type}">`), { valueAsDate: date }).value);
    }
  },

  'selects and options'({ window, document, make, note }) {
    const markup =
      '<select><option> a  b </option><optgroup label="g"><option label="" value="2">c</option></optgroup></select>';
    const option = () => new window.Option('new');
    const CHANGES = [
      (select) => select.add(option(), 0),
      (select) => select.add(option(), 1),
      (select) => select.add(option(), 9),
      (select) => select.add(option(), document.body),
      (select) => select.add(select.options[0], select.options[0]),
      (select) => select.add(document.createElement('p')),
      (select) => select.remove(-1),
      (select) => select.remove(1),
      (select) => select.options.remove(0),
      ...[0, 1, 4, -1, 100_001].map((length) => (select) => Reflect.set(select, 'length', length)),
      ...[2, 4].map((index) => (select) => Reflect.set(select.options, index, option())),
      (select) => Reflect.set(select.options, 0, null),
      (select) => Reflect.set(select.options, 'selectedIndex', 5),
      (select) => Reflect.set(select, 'value', 'a b'),
      (select) => [...select].length,
    ];
    for (const change of CHANGES) {
      const select = make(markup);
      note(`${CHANGES.indexOf(change)}`, () => [change(select), select.selectedIndex, select.innerHTML]);
    }
    const flat = make('<select><option>a</option><option>b</option></select>');
    note('replaced', () => [Reflect.set(flat.options, 0, option()), flat.innerHTML]);
    for (const each of make(markup).options) note('option', () => [each.text, each.label, each.value, each.index]);
  },

  tables({ document, make, note }) {
    const markup = '<table><colgroup></colgroup><tbody><tr><td></td></tr></tbody></table>';
    for (const part of ['caption', 'tHead', 'tFoot']) {
      for (const tag of ['caption', 'thead', 'tfoot', 'tbody', 'div', null]) {
        const table = make(markup);
        note(`${part} ${tag}`, () => [Reflect.set(table, part, tag && document.createElement(tag)), table.innerHTML]);
      }
    }
    for (const index of [-2, -1, 0, 1, 2, undefined, '1', null]) {
      for (const [selector, kind] of [
        ['table', 'Row'],
        ['tbody', 'Row'],
        ['tr', 'Cell'],
      ]) {
        for (const verb of ['insert', 'delete']) {
          const table = make(markup);
          const holder = table.querySelector(selector) ?? table;
          note(`${selector} ${verb} ${index}`, () => [holder[verb + kind](index), table.innerHTML]);
        }
      }
    }
    for (const span of ['0', '-1', '1001', '65535', 'x']) {
      const cell = make(`<table><td colspan="${span}" rowspan="${span}">`).querySelector('td');
      note(span, () => [cell.colSpan, cell.rowSpan]);
    }
  },

  'arguments of nodes'({ document, make, note }) {
    const element = make('<p id="p" a="1">text</p>');
    note('webkitMatchesSelector', () => [element.webkitMatchesSelector('p'), element.webkitMatchesSelector('i')]);
    const CALLS = {
      element: 'matches closest querySelector getAttribute setAttribute contains insertBefore isEqualNode isSameNode',
      text: 'appendData substringData deleteData insertData splitText',
      document:
        'createElement createElementNS createTextNode createComment getElementById createAttribute createEvent importNode',
    };
    for (const [kind, methods] of Object.entries(CALLS)) {
      for (const method of methods.split(' ')) {
        const target = () =>
          ({ element: element.cloneNode(true), text: document.createTextNode('ab'), document })[kind];
        note(`${method}(null, null)`, () => target()[method](null, null));
      }
    }
    note('importNode', () =>
      [{}, { selfOnly: true }].map((options) => document.importNode(element, options).firstChild),
    );
    note('root', () => [element.getRootNode() === document, element.attributes[0].getRootNode().nodeName]);
    note('empty namespace', () => element.getAttributeNS(undefined, 'a'));
  },

  selectors({ make, note }) {
    const root = make(
      '<form dir="rtl"><input id="a" type="checkbox" checked><input id="b" type="number" min="1" value="0"><input id="c" type="range">' +
        '<input id="d" type="number" max="1"><select><option id="e" selected></option><option id="f"></option></select>' +
        '<button id="g" dir="ltr"><b id="j"></b></button><button id="h"></button><p id="i" dir="auto">text</p><p id="k" dir="auto">שלום</p></form>',
    );
    const selectors = ':default :in-range :out-of-range [id]:dir(ltr) [id]:dir(rtl) :dir(up)';
    for (const selector of selectors.split(' ')) note(selector, () => [...root.querySelectorAll(selector)]);
  },
};

/** Runs one script, and gives a line for each of its notes. */
export async function runEdge(script, window) {
  const { document } = window;
  const lines = [];
  const show = (value) => {
    if (Array.isArray(value)) return `[${value.map(show)}]`;
    if (value === window) return 'window';
    if (value?.nodeType) return `${value.nodeName}#${value.id ?? ''}`;
    return typeof value === 'object' || typeof value === 'function'
      ? value
        ? typeof value
        : 'null'
      : JSON.stringify(value);
  };
  const note = (label, read) => {
    try {
      lines.push(`${label}: ${show(read())}`);
    } catch (error) {
      lines.push(`${label}: throws ${error.name}`);
    }
  };
  const make = (markup) => {
    const holder = document.createElement('div');
    holder.innerHTML = markup;
    return document.body.appendChild(holder.firstChild);
  };
  await script({ window, document, make, note });
  return lines;
}
