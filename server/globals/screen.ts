// Plain answers to what libraries ask about the screen in passing. Without the globals, these members throw.

type Answers = Record<string, unknown>;

/** Each key is a list of names. A setter that the class has is kept. */
function answer({ prototype }: { prototype: object }, properties: Answers, methods: Answers): void {
  const each = (answers: Answers) =>
    Object.entries(answers).flatMap(([names, value]) => names.split(' ').map((name) => ({ name, value })));
  for (const { name, value } of each(properties)) {
    Object.defineProperty(prototype, name, { configurable: true, get: () => value });
  }
  for (const { name, value } of each(methods)) {
    Object.defineProperty(prototype, name, { configurable: true, writable: true, value });
  }
}

const emptyBox = () => ({ x: 0, y: 0, width: 0, height: 0, top: 0, right: 0, bottom: 0, left: 0 });
const ignore = (): void => {};

const unmatchedQuery = (media: string) => ({
  media,
  matches: false,
  addEventListener: ignore,
  removeEventListener: ignore,
  addListener: ignore,
  removeListener: ignore,
});

export function answerScreenQuestions({ Window, Document, Element, SVGElement }: typeof window): void {
  answer(
    Window,
    {
      'innerWidth innerHeight outerWidth outerHeight scrollX scrollY pageXOffset pageYOffset': 0,
      devicePixelRatio: 1,
      screen: Object.freeze({ width: 0, height: 0, availWidth: 0, availHeight: 0 }),
    },
    {
      getComputedStyle: (element: HTMLElement) => element.style,
      matchMedia: unmatchedQuery,
      getSelection: () => ({ anchorNode: null, focusNode: null, rangeCount: 0, isCollapsed: true, toString: () => '' }),
    },
  );
  answer(Document, { scrollingElement: null }, { elementFromPoint: () => null, elementsFromPoint: () => [] });
  answer(
    Element,
    {
      'clientTop clientLeft clientWidth clientHeight scrollTop scrollLeft scrollWidth scrollHeight': 0,
      'offsetTop offsetLeft offsetWidth offsetHeight': 0,
      offsetParent: null,
    },
    {
      getBoundingClientRect: emptyBox,
      getClientRects: () => [],
      checkVisibility: () => false,
      computedStyleMap: () => new Map(),
    },
  );
  answer(
    SVGElement,
    { currentScale: 1 },
    { getBBox: emptyBox, 'getCTM getScreenCTM': () => null, 'getComputedTextLength getTotalLength': () => 0 },
  );
}
