// A model with its sequence logo, in which any node can be read. It follows the table's choice of model.
import type { PageLogo, PageModel } from '../page-data.js';
import { clamp, element, factLine, fill, labelled, menu, onWidthChange, svgElement, zoomButtons } from './elements.js';
import { namedChoices } from './filters.js';
import { logoAxis, logoHeights, type LogoNode, logoNodes, type LogoScale, nodeDrawer, nodeText } from './logo.js';
import { counted, countText } from './text.js';
import type { Report } from './view.js';

export interface LogoViewer {
  controls: HTMLElement[];
  parts: HTMLElement[];
  show(name: string, logo: PageLogo | undefined): void;
}

/** The axis stays put while the nodes scroll, and a node is drawn only once it comes near. */
export function logoViewer(): LogoViewer {
  const { top, base, bottom } = logoHeights();
  const drawing = svgElement('svg', { height: bottom, role: 'img' });
  const cursor = svgElement('rect', { class: 'cursor', height: base + 2 });
  const scroller = element('div', { class: 'scroller', tabindex: 0, role: 'group', 'aria-label': 'Logo' }, drawing);
  const frame = element('div', { class: 'logo' });
  const readout = element('p', { class: 'readout', 'aria-live': 'polite' });
  const goTo = element('input', { type: 'number', name: 'node', min: 1 });
  const heights = menu('heights', [['bits', 'Information'], ['percent', 'Probability']]);
  const scale: LogoScale = { nodeWidth: 14 };
  let nodes: LogoNode[] = [];
  let undrawn = new Set<LogoNode>();
  let chosen = 0;

  function drawInSight(): void {
    const [left, right] = [scroller.scrollLeft - 200, scroller.scrollLeft + innerWidth + 200];
    const near = nodes.slice(Math.max(left / scale.nodeWidth, 0), right / scale.nodeWidth);
    drawing.append(...near.filter((node) => undrawn.delete(node)).map(nodeDrawer(scale)));
  }

  function point(index: number): void {
    fill(cursor, { x: index * scale.nodeWidth, width: scale.nodeWidth }, []);
    fill(readout, {}, nodes[index] ? nodeText(nodes[index]) : []);
  }

  function choose(index: number): void {
    chosen = clamp(index, 0, nodes.length - 1);
    point(chosen);
    const left = chosen * scale.nodeWidth - scroller.scrollLeft;
    const { clientWidth } = scroller;
    if (left < 0 || left + scale.nodeWidth > clientWidth) scroller.scrollLeft += left - clientWidth / 2;
    drawInSight();
  }

  function draw(): void {
    const mostBits = Math.max(...nodes.map(({ bits }) => bits), 1);
    scale.topBits = heights.value === 'bits' ? Math.ceil(mostBits) : undefined;
    const width = scale.nodeWidth * nodes.length + 8;
    const lines = [top, (top + base) / 2, base].map((y) => svgElement('line', { x2: width, y1: y, y2: y }));
    fill(drawing, { width }, [cursor, ...lines]);
    if (frame.firstChild) frame.firstChild.replaceWith(logoAxis(scale));
    else frame.append(logoAxis(scale), scroller);
    undrawn = new Set(nodes);
    choose(chosen);
  }

  function chooseAndTell(index: number): void {
    choose(index);
    goTo.value = String(chosen + 1);
  }

  const indexAt = ({ clientX }: MouseEvent): number =>
    clamp(Math.floor((clientX - drawing.getBoundingClientRect().left) / scale.nodeWidth), 0, nodes.length - 1);
  scroller.addEventListener('scroll', drawInSight);
  drawing.addEventListener('mousemove', (event) => point(indexAt(event)));
  drawing.addEventListener('mouseleave', () => point(chosen));
  drawing.addEventListener('click', (event) => chooseAndTell(indexAt(event)));
  scroller.addEventListener('keydown', (event) => {
    const index = { ArrowLeft: chosen - 1, ArrowRight: chosen + 1, Home: 0, End: nodes.length }[event.key];
    if (index === undefined) return;
    event.preventDefault();
    chooseAndTell(index);
  });
  goTo.addEventListener('input', () => goTo.value && choose(Math.floor(goTo.valueAsNumber) - 1));
  heights.addEventListener('input', draw);
  onWidthChange(drawInSight);
  const zoom = zoomButtons('the logo', (factor) => {
    scale.nodeWidth = clamp(scale.nodeWidth * factor, 3.5, 56);
    draw();
  });
  return {
    controls: [
      labelled('Go to node', goTo), labelled('Heights', heights), element('div', {}, element('span', {}, 'Zoom'), zoom),
    ],
    parts: [frame, readout],
    show(name, logo) {
      [nodes, chosen, goTo.value] = [logo ? logoNodes(logo) : [], 0, ''];
      goTo.max = String(nodes.length);
      drawing.ariaLabel = `Sequence logo of ${name}`;
      frame.hidden = !logo;
      draw();
    },
  };
}

export function modelFacts({ about, length, hitCount, rounds, logo }: PageModel): ReturnType<typeof factLine> {
  const drawn = logo?.information.length ?? 0;
  const cut = drawn < length && `to keep the page small, ${logo ? `${countText(drawn)} nodes are` : 'it is not'} drawn`;
  return factLine(about, counted(length, 'node'), counted(hitCount, 'hit'), rounds, cut);
}

export function modelPanel({ models, colours, store }: Report, isOpen: boolean): HTMLElement {
  const choice = menu('logo', namedChoices(models));
  const title = element('span', { class: 'named' });
  const about = element('span', { class: 'muted' });
  const viewer = logoViewer();
  function show(place: string): void {
    const model = models[Number(choice.value = place)];
    fill(title, { style: colours[Number(place)] }, [model.name]);
    fill(about, {}, modelFacts(model));
    viewer.show(model.name, model.logo);
  }
  choice.addEventListener('input', () => show(choice.value));
  store.watch(['model'], () => show(store.view.model || '0'));
  return element('section', { id: 'model' }, element('details', { open: isOpen && '' },
    element('summary', {}, element('h2', {}, 'Logo of ', title), ' ', about),
    element('div', { class: 'controls' }, models.length > 1 && labelled('Logo of', choice), ...viewer.controls),
    ...viewer.parts));
}
