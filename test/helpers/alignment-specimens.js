// One small alignment as other programs write it, in every format and variant that is read.

const lines = (...texts) => `${texts.join('\n')}\n`;

/** Its rows, in upper case and with `-` for every gap. */
export const ROWS = ['MKVLITGASG--FIGSHLAERL', 'MRILVTGGAGKDFIGSNL-DRL', '--VLVTGGAG--YIGSHTVV--'];
const [A, B, C] = ROWS;
const head = (row) => row.slice(0, 12);
const tail = (row) => row.slice(12);
const dotted = (row) => row.replaceAll('-', '.');
const NAMES = ['one', 'two', 'three'];
const TWINS = ['twin', 'other', 'twin'];
const LONG_NAMES = ['Examplebacter_alpha', 'Examplebacter_beta', 'x'];
const block = (names, part, width = 8) => names.map((name, row) => name.padEnd(width) + part(ROWS[row]));
const blocks = (names, width) => [...block(names, head, width), '', ...block(names, tail, width)];
const msfHead = (names, lengths = [22, 22, 22], weight = '1.00') => [
  ' x.msf  MSF: 22  Type: P  Check: 0  ..', '',
  ...names.map((name, row) => ` Name: ${name}  Len: ${lengths[row]}  Check: 0  Weight: ${weight}`), '', '//', '',
];
const nexus = (format, ...matrix) =>
  lines('#NEXUS', 'begin data;', 'dimensions ntax=3 nchar=22;', `format ${format};`, 'matrix', ...matrix, ';', 'end;');
const A3M = ['>one', 'MKVLITGASGFIGSHLAERL', '>two', 'MRILVTGGAGkdFIGSNL-DRL', '>three', '--VLVTGGAGYIGSHTVV--'];

/** What each file is, the format that can be stated for it, its text, and its rows' names. */
export const ALIGNMENT_FILES = [
  ['Stockholm with a repeated name', 'stockholm', lines('# STOCKHOLM 1.0', ...blocks(TWINS), '//'), TWINS],
  ['Stockholm with one name for all', 'pfam', lines('# STOCKHOLM 1.0', ...ROWS.map((row) => `a ${row}`), '//'), 'aaa'],
  [
    'Stockholm without blank lines', 'stockholm',
    lines(
      '# STOCKHOLM 1.0', '#=GS one DE x', ...block(NAMES, head), '#=GR three SS HHHHHHHHHHHH',
      ...block(NAMES, tail), '#=GR three SS EEEEEEEEEE', '//',
    ),
    NAMES,
  ],
  ['Clustal with a repeated name', 'clustal', lines('CLUSTAL format alignment by MAFFT', '', ...blocks(TWINS)), TWINS],
  [
    'Clustal from Kalign', 'clustal',
    lines('Kalign (3.3.5) multiple sequence alignment', '', ...blocks(['one a globin', 'two of', 'three'], 18)), NAMES,
  ],
  ['Clustal under a one-word title', 'clustal', lines('MSAPROBS', '', ...blocks(NAMES)), NAMES],
  [
    'Clustal under a title like a row', 'clustal',
    lines('Some output', '', ...block(NAMES, head), '           * **  *', '', ...block(NAMES, tail)), NAMES,
  ],
  ['PSI-BLAST', 'psiblast', lines(...blocks(NAMES)), NAMES],
  [
    'SELEX without weights', 'selex',
    lines(...NAMES.map((name) => `#=SQ ${name} -1.0 - - 0..0::0 -`), '', ...blocks(NAMES)), NAMES,
  ],
  ['MSF with twins and no weights', 'msf', lines(...msfHead(TWINS, undefined, '-1.00'), ...blocks(TWINS)), TWINS],
  [
    'MSF from Kalign', 'msf',
    lines(...msfHead(['one a globin', 'two of', 'three']), ...blocks(['one a globin', 'two of', 'three'], 18)), NAMES,
  ],
  [
    'MSF with a short row', 'msf',
    lines(...msfHead(NAMES, [22, 22, 20]), `one ${dotted(A)}`, `two ${dotted(B)}`, `three ${dotted(C).slice(0, 20)}`),
    NAMES,
  ],
  ['relaxed Phylip', 'phylip', lines('3 22', ...LONG_NAMES.map((name, row) => `${name} ${ROWS[row]}`)), LONG_NAMES],
  [
    'relaxed and interleaved Phylip', 'phylip',
    lines('3 22', ...block(LONG_NAMES, head, 21), '', ...ROWS.map(tail)), LONG_NAMES,
  ],
  [
    'Phylip whose names end past the tenth column', 'phylip',
    lines('3 22', ...ROWS.map((row, index) => `sequence_0${index} ${row}`)),
    ['sequence_00', 'sequence_01', 'sequence_02'],
  ],
  [
    'sequential Phylip', 'phylips',
    lines(' 3 22', ...ROWS.flatMap((row, index) => [NAMES[index].padEnd(10) + head(row), tail(row)])), NAMES,
  ],
  [
    'Phylip with names on lines of their own', 'phylips',
    lines('3 22', ...ROWS.flatMap((row, index) => [LONG_NAMES[index], row])), LONG_NAMES,
  ],
  ['Phylip with dots for gaps', 'phylip', lines('3 22', ...block(NAMES, dotted, 10)), NAMES],
  ['NEXUS', 'nexus', nexus('datatype=protein', `one ${head(A)}`, tail(A), `two ${B} three ${C}`), NAMES],
  [
    'interleaved NEXUS with a repeated name', 'nexus',
    nexus('INTERLEAVE datatype = PROTEIN gap= -', ...blocks(TWINS)), TWINS,
  ],
  [
    'NEXUS with comments, quotes and signs of its own', 'nexus',
    lines(
      '#nexus [a [nested]', 'comment; matrix]', 'BEGIN TAXA; DIMENSIONS NTAX=3; TAXLABELS a b c; END;',
      'BEGIN CHARACTERS; DIMENSIONS NCHAR=22; FORMAT DATATYPE=Protein GAP=~ MATCHCHAR=. SYMBOLS="A B"; MATRIX',
      `'it''s; [one]' ${A.replaceAll('-', '~')} [22]`, 'two .RI.V..GA.KD....N.~D..', `three ${C};`,
      'END; BEGIN TREES; TREE t = (a,(b,c)); END;',
    ),
    ['it\'s; [one]', 'two', 'three'],
  ],
  ['aligned FASTA with comments', 'afa', lines('# a', '>one', A, '; b', '>two', B, '# c', '>three', C), NAMES],
  ['A2M without dots', 'a2m', lines(...A3M), NAMES],
  ['A3M from ColabFold', 'a3m', `${lines('#20\t1', ...A3M)}\0`, NAMES],
  [
    'A3M from HH-suite', 'a3m',
    lines('>ss_pred PSIPRED', 'CCEEEECCCCHHHHHHHHHC', '>ss_conf', '98999988887899999986', ...A3M), NAMES,
  ],
  [
    'NBRF/PIR', undefined,
    lines('>P1;one', 'title', A, '*', '>P1;two', '', `${head(B)} ${tail(B)}*`, 'C;a remark', '>F1;three', 'x', `${C}*`),
    NAMES,
  ],
];
