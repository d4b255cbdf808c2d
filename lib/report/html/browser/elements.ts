// Building blocks of the page. Strings become text nodes, never markup.
/// <reference lib="dom" />

export type Child = Node | string;
export type Attributes = Record<string, string | number>;

export function fill<Made extends Element>(made: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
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

/** Steps of the golden angle keep the hues of neighbouring models apart, however many there are. */
export function modelHue(place: number): string {
  return `--hue: ${(250 + 137.5 * place) % 360}`;
}

export function countText(count: number): string {
  return count.toLocaleString('en');
}

export function evalueText(evalue: number): string {
  return evalue > 0 && evalue < 0.001 ? evalue.toExponential(1) : String(Number(evalue.toPrecision(2)));
}
