// A chosen model, with its sequence logo.
import type { PageModel } from '../page-data.js';
import { countText, element, modelHue, svgElement } from './elements.js';

export function residueKind(letter: string, isNucleic: boolean): string {
  const kinds = isNucleic
    ? { polar: 'A', basic: 'C', special: 'G', acidic: 'TU' }
    : { polar: 'NQST', basic: 'HKR', special: 'CGP', acidic: 'DE', aromatic: 'FWY' };
  return Object.entries(kinds).find(([, letters]) => letters.includes(letter))?.[0] ?? 'aliphatic';
}

/** Returns a function that stretches a letter to fill a box, whichever font the browser has for it. */
export function letterDrawer(isNucleic: boolean): (letter: string, box: DOMRect) => SVGElement {
  const ruler = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;
  ruler.font = 'bold 100px monospace';
  return (letter, { x, y, width, height }) => {
    const size = ruler.measureText(letter);
    const stretch = height / (size.actualBoundingBoxAscent + size.actualBoundingBoxDescent);
    const transform = `matrix(${width / size.width} 0 0 ${stretch} ${x} ${y + stretch * size.actualBoundingBoxAscent})`;
    return svgElement('text', { class: `letter ${residueKind(letter, isNucleic)}`, transform }, letter);
  };
}

export function logoView({ name, logo, isNucleic }: PageModel): SVGElement {
  const [left, base, nodeWidth, tallest] = [44, 108, 13, 100];
  const sums = logo.map(([, ...heights]) => heights.reduce((sum, height) => sum + height, 0));
  const topBits = Math.max(Math.ceil(Math.max(...sums) / 100), 1);
  const width = left + nodeWidth * (logo.length + 1);
  const view = svgElement('svg', { width, height: base + 18, role: 'img', 'aria-label': `Sequence logo of ${name}` });
  for (const bits of [0, topBits / 2, topBits]) {
    const y = base - tallest * bits / topBits;
    const label = bits === topBits ? `${bits} bits` : `${bits}`;
    view.append(
      svgElement('line', { x1: left - 3, x2: width, y1: y, y2: y }),
      svgElement('text', { x: left - 6, y: y + 4, 'text-anchor': 'end' }, label),
    );
  }
  const drawLetter = letterDrawer(isNucleic);
  logo.forEach(([letters, ...heights], index) => {
    const x = left + nodeWidth * index;
    let y = base;
    heights.forEach((hundredths, level) => {
      const height = tallest * hundredths / 100 / topBits;
      y -= height;
      view.append(drawLetter(letters[level], new DOMRect(x, y, nodeWidth, height)));
    });
    if (index > 0 && index % 10 !== 9) return;
    view.append(svgElement('text', { x: x + nodeWidth / 2, y: base + 14, 'text-anchor': 'middle' }, `${index + 1}`));
  });
  return view;
}

export function modelPanel(models: PageModel[]): HTMLElement {
  const choice = element('select', {}, ...models.map(({ name }) => element('option', {}, name)));
  const about = element('span', { class: 'muted' });
  const logo = element('div', { class: 'scroller logo', tabindex: 0, role: 'group', 'aria-label': 'Sequence logo' });
  const controls = element('div', { class: 'controls' },
    element('label', {}, element('span', { class: 'swatch' }), 'Logo of', choice), about);

  function show(): void {
    const model = models[choice.selectedIndex];
    const drawn = model.logo.length;
    controls.style.cssText = modelHue(choice.selectedIndex);
    about.textContent = [
      model.about,
      `${countText(model.length)} nodes`,
      `${countText(model.hitCount)} ${model.hitCount === 1 ? 'hit' : 'hits'}`,
      drawn < model.length && `to keep the page small, ${countText(drawn)} nodes are drawn`,
    ].filter(Boolean).join(' · ');
    logo.replaceChildren(drawn > 0 ? logoView(model) : '');
  }

  choice.addEventListener('input', show);
  show();
  return element('section', {}, element('h2', {}, 'Models'), controls, logo);
}
