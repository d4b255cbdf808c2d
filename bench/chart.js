// The search benchmark as a bar chart, in SVG.

const SERIES = [
  ['hmm2search', 'HMMER 2', '#8c8c8c'],
  ['hmmer2', 'hmmstream', '#0b6fb8'],
  ['hmmsearch', 'HMMER 3', '#c9c9c9'],
  ['hmmer3', 'hmmstream --engine hmmer3', '#6db3e3'],
];
const WIDTH = 720;
const LEFT = 250;
const BAR = 17;
const GROUP = BAR * (SERIES.length + 1);

export function speedChart(results, path) {
  const speed = ({ times }, series) =>
    times.hmm2search.seconds / (times[series] ?? times[`${series} ${path}`]).seconds;
  const fastest = Math.max(...results.flatMap((times) => SERIES.map(([series]) => speed(times, series))));
  const marks = results.flatMap((times, group) => [
    `<text x="12" y="${58 + group * GROUP}" font-weight="bold">${times.name}</text>`,
    ...SERIES.map(([series, label, colour], index) => {
      const y = 45 + group * GROUP + index * BAR;
      const length = Math.round((WIDTH - LEFT - 60) * speed(times, series) / fastest);
      return `<text x="${LEFT - 8}" y="${y + 13}" text-anchor="end">${label}</text>`
        + `<rect x="${LEFT}" y="${y + 1}" width="${length}" height="${BAR - 2}" fill="${colour}"/>`
        + `<text x="${LEFT + length + 6}" y="${y + 13}">${speed(times, series).toFixed(0)}×</text>`;
    }),
  ]);
  const size = `width="${WIDTH}" height="${40 + results.length * GROUP}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12">
<rect ${size} fill="white"/>
<text x="12" y="24" font-size="15">Search speed relative to HMMER 2, two threads, ${path} (longer is faster)</text>
${marks.join('\n')}
</svg>
`;
}
