// Building blocks of the page. Strings become text nodes, never markup.
/// <reference lib="dom" />

/** What is false or undefined is left out, here and among attributes. */
export type Child = Node | string | false | undefined;
export type Attributes = Record<string, string | number | false | undefined>;

export function fill<Made extends Element>(made: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined) made.setAttribute(name, String(value));
  }
  made.replaceChildren(...children.filter((child) => child) as (Node | string)[]);
  return made;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag, attributes: Attributes = {}, ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svgElement(tag: string, attributes: Attributes, ...children: Child[]): SVGElement {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function button(attributes: Attributes, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const made = element('button', { type: 'button', ...attributes }, ...children);
  made.addEventListener('click', onClick);
  return made;
}

export function labelled(label: string, ...controls: Child[]): HTMLElement {
  return element('label', {}, element('span', {}, label), ...controls);
}

export function menu(name: string, choices: [value: string | number, text: string][]): HTMLSelectElement {
  return element('select', { name }, ...choices.map(([value, text]) => element('option', { value }, text)));
}

/** A line of facts, which breaks only between them. */
export function factLine(...facts: Child[]): Child[] {
  return facts.filter((fact) => fact)
    .flatMap((fact, at) => [at > 0 && ' · ', element('span', { class: 'fact' }, fact)]);
}

export function zoomButtons(what: string, onZoom: (factor: number) => void): HTMLElement {
  return element('span', { class: 'buttons' },
    button({ 'aria-label': `Zoom out of ${what}` }, () => onZoom(1 / 2), '−'),
    button({ 'aria-label': `Zoom in on ${what}` }, () => onZoom(2), '+'));
}

export function clamp(value: number, lowest: number, highest: number): number {
  return Math.max(Math.min(value, highest), lowest);
}

export function groupsOf<Item, Key>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map(items.map((item) => [keyOf(item), [] as Item[]]));
  for (const item of items) groups.get(keyOf(item))?.push(item);
  return groups;
}

export function textRuler(font: string): (text: string) => TextMetrics {
  const context = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;
  context.font = font;
  return (text) => context.measureText(text);
}

/** A phone's window changes height as it scrolls, which calls for no new layout. */
export function onWidthChange(listener: () => void): void {
  let width = innerWidth;
  addEventListener('resize', () => {
    if (innerWidth !== width) listener();
    width = innerWidth;
  });
}
