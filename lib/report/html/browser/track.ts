// Stretches of a sequence, drawn to scale as bars in lanes.
import { type Child, clamp, element, zoomButtons } from './elements.js';
import { countText } from './text.js';

export interface Bar {
  from: number;
  to: number;
  colour: string;
  classes: string;
  /** It shows only if all of it fits. */
  label: string;
  title(): string;
  pick(): void;
}

/** The bar under a position, the one whose middle is nearest if there are several; else the nearest within reach. */
export function barAt(bars: Bar[], position: number, reach: number): Bar | undefined {
  const gap = ({ from, to }: Bar): number => Math.max(from - 1 - position, position - to, 0);
  const offCentre = ({ from, to }: Bar): number => Math.abs((from - 1 + to) / 2 - position);
  return bars.filter((bar) => gap(bar) <= reach).sort((a, b) => gap(a) - gap(b) || offCentre(a) - offCentre(b))[0];
}

/** The pointer picks by position on the sequence, since a bar may be thinner than a pixel. */
export function lane(kind: string, length: number, bars: Bar[]): HTMLElement {
  const reachInPixels = 8;
  const percent = (residues: number): string => `${100 * residues / length}%`;
  const made = element('div', { class: `lane ${kind}` }, ...bars.map(({ from, to, colour, classes, label }) => {
    const style = `${colour}; left: ${percent(from - 1)}; width: ${percent(to - from + 1)}`;
    return element('i', { class: `bar ${classes}`, style }, element('span', {}, label));
  }));
  function pointedAt({ clientX }: MouseEvent): Bar | undefined {
    const { left, width } = made.getBoundingClientRect();
    return barAt(bars, (clientX - left) * length / width, reachInPixels * length / width);
  }
  made.addEventListener('mousemove', (event) => {
    made.title = pointedAt(event)?.title() ?? '';
    made.style.cursor = made.title && 'pointer';
  });
  made.addEventListener('click', (event) => pointedAt(event)?.pick());
  return made;
}

/** Puts each bar in the first lane that has room for it, and leaves out those for which none has. */
export function packLanes(bars: Bar[], mostLanes: number): Bar[][] {
  const lanes = Array.from({ length: mostLanes }, (): Bar[] => []);
  for (const bar of bars) {
    lanes.find((others) => others.every(({ from, to }) => to < bar.from || from > bar.to))?.push(bar);
  }
  return lanes.filter((packed) => packed.length > 0);
}

/** Lanes that can be zoomed and scrolled, over a ruler of the part that is in sight. */
export function zoomable(what: string, length: number, heading: Child, lanes: HTMLElement[]): HTMLElement {
  const mostZoom = clamp(2 ** Math.ceil(Math.log2(length / 200)), 1, 4096);
  const drawing = element('div', {}, ...lanes);
  const scroller = element('div', { class: 'scroller', tabindex: 0, role: 'group', 'aria-label': what }, drawing);
  const ruler = element('div', { class: 'ruler muted' });
  let zoom = 1;
  /** The share of the sequence that lies before this share of what is in sight. */
  const shareAt = (share: number): number =>
    (zoom === 1 ? 0 : scroller.scrollLeft / scroller.scrollWidth) + share / zoom;
  const drawRuler = (): void => ruler.replaceChildren(...[0, 0.5, 1].map((share) =>
    element('span', {}, countText(clamp(Math.round(length * shareAt(share)), 1, length)))));
  const buttons = zoomButtons(what, (factor) => {
    const middle = shareAt(0.5);
    zoom = clamp(zoom * factor, 1, mostZoom);
    drawing.style.width = `${100 * zoom}%`;
    scroller.scrollLeft = middle * scroller.scrollWidth - scroller.clientWidth / 2;
    drawRuler();
  });
  scroller.addEventListener('scroll', drawRuler);
  drawRuler();
  return element('div', { class: 'zoomable' }, element('div', { class: 'toolbar' }, heading, buttons), scroller, ruler);
}
