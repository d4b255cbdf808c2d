import test from 'ava';
import { alignmentFormatOfLayout } from '#lib/formats/alignment/detect';

const LAYOUTS = {
  selex: [
    ['one ACDEFGHIKL', 'two   DEF HIK'],
    ['one ac de', 'two ACDDE'],
    ['muscle AC DE', 'two    ACDDE'],
    ['1 ACDEFGHIKLMN', '2 ACDEFGHIKLMN'],
    ['HomoSapien ACDEFGHIKLMN', 'MusMusculu ACDEFGHIKLMN'],
    ['pyl ACDEFGHIKLMNOPQRSTVWY', 'two ACDEFGHIKLMNKPQRSTVWY'],
  ],
  clustal: [
    ['T-COFFEE, Version_13', 'one ACDE', 'two AC-E'],
    ['My test data', 'one   ACDE', 'two   AC-E'],
    ['PRANK alignment', 'one ACDE 4', 'two AC-E 3'],
  ],
  none: [
    ['MKVLITGASG FIGSHLAERL', 'LAEGHEVIGL DNLSTGRREN'],
    ['        1 mkvlitgasg figshlaerl', '       21 laeg'],
    ['1 MKVLITGASGFIGSH', '16 LAERL'],
    ['        10         20', 'MKVLITGASG FIGSHLAERL'],
    ['MKVLITGASG FIGSHLAERL 20', 'LAEGHEVIGL 30'],
    ['ATG GCC AAA', 'TTT TAA'],
    ['my protein of interest', 'MKVLITGASG FIGSHLAERL', 'LAEGHEVIGL DNLSTGRREN'],
    ['Entry\tSequence', 'P1\tMKVL'],
    ['Entry Sequence', 'P1 MKVLITGASGFIGSH'],
    ['P1 MKVL 4', 'P2 MKV 3'],
    ['P1 MKVL Mus musculus', 'P2 MKVL Mus musculus'],
    ['chr1 . gene 1 90 . + . ID=a'],
  ],
};

for (const [format, files] of Object.entries(LAYOUTS)) {
  test(`layouts that are ${format}`, (t) => {
    for (const lines of files) t.is(alignmentFormatOfLayout(lines) ?? 'none', format, lines.join('\n'));
  });
}
