// A sequence logo, and the residues of a node in words.
import type { PageLogo } from '../page-data.js';
import { type Child, element, factLine, svgElement, textRuler } from './elements.js';
import { countText } from './text.js';

export interface LogoNode {
  /** From 1. */
  number: number;
  bits: number;
  /** The likeliest first. Those under half a percent are left out. */
  residues: { letter: string; percent: number; kind: string }[];
}

export interface LogoScale {
  nodeWidth: number;
  /** The bits at the top of the axis. Without it every stack is full, and letters are as tall as they are likely. */
  topBits?: number;
}

/** In pixels from the top of the drawing: where the axis ends, where stacks stand, and where the drawing ends. */
export function logoHeights(): { top: number; base: number; bottom: number } {
  return { top: 8, base: 128, bottom: 146 };
}

export function residueKind(letter: string, isNucleic: boolean): string {
  const kinds = isNucleic
    ? { polar: 'A', basic: 'C', special: 'G', acidic: 'TU' }
    : { polar: 'NQST', basic: 'HKR', special: 'CGP', acidic: 'DE', aromatic: 'FWY' };
  return Object.entries(kinds).find(([, letters]) => letters.includes(letter))?.[0] ?? 'aliphatic';
}

export function logoNodes({ symbols, information, percents }: PageLogo): LogoNode[] {
  const bytes = atob(percents);
  const letters = [...symbols].map((letter) => ({ letter, kind: residueKind(letter, symbols.length === 4) }));
  return information.map((hundredths, node) => ({
    number: node + 1,
    bits: hundredths / 100,
    residues: letters.map((letter, at) => ({ ...letter, percent: bytes.charCodeAt(node * symbols.length + at) }))
      .filter(({ percent }) => percent > 0).sort((a, b) => b.percent - a.percent),
  }));
}

export function nodeText({ number, bits, residues }: LogoNode): Child[] {
  return [
    ...factLine(element('b', {}, `Node ${countText(number)}`), `${bits.toFixed(2)} bits`),
    ...residues.flatMap(({ letter, percent, kind }) =>
      [' ', element('span', { class: 'fact residue' }, element('b', { class: kind }, letter), ` ${percent}%`)]),
  ];
}

export function logoAxis({ topBits }: LogoScale): SVGElement {
  const { top, base, bottom } = logoHeights();
  const labels = topBits ? ['0', `${topBits / 2}`, `${topBits} bits`] : ['0', '50%', '100%'];
  return svgElement('svg', { width: 42, height: bottom, 'aria-hidden': 'true' }, ...labels.map((label, step) =>
    svgElement('text', { x: 38, y: base + 4 - step * (base - top) / 2, 'text-anchor': 'end' }, label)));
}

/** Returns a function that draws a node. It stretches each letter to fill its box, whichever font the browser has. */
export function nodeDrawer({ nodeWidth, topBits }: LogoScale): (node: LogoNode) => SVGElement {
  const { top, base, bottom } = logoHeights();
  const measure = textRuler('bold 100px monospace');
  const numberEvery = nodeWidth < 10 ? 10 : 5;
  return ({ number, bits, residues }) => {
    const total = residues.reduce((sum, { percent }) => sum + percent, 0);
    const pixelsPerPercent = (base - top) * (topBits ? bits / topBits : 1) / total;
    let y = base - total * pixelsPerPercent;
    const letters = residues.map(({ letter, percent, kind }) => {
      const { width, actualBoundingBoxAscent: ascent, actualBoundingBoxDescent: descent } = measure(letter);
      const height = percent * pixelsPerPercent;
      const stretch = height / (ascent + descent);
      const transform = `matrix(${nodeWidth / width} 0 0 ${stretch} 0 ${y + stretch * ascent})`;
      y += height;
      return height >= 0.5 && svgElement('text', { class: `letter ${kind}`, transform }, letter);
    });
    const label = (number === 1 || number % numberEvery === 0)
      && svgElement('text', { x: nodeWidth / 2, y: bottom - 4, 'text-anchor': 'middle' }, `${number}`);
    return svgElement('g', { transform: `translate(${nodeWidth * (number - 1)})` }, ...letters, label);
  };
}
