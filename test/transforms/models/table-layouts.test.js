// Tables as their makers, R, pandas and spreadsheets lay them out.
import { Readable } from 'node:stream';
import test from 'ava';
import { loadClans, loadCutoffs } from 'hmmstream';

const reading = (load) => (content) => load(Readable.from([Buffer.from(content)]), { file: 't' });
const [cutoffs, clans] = [loadCutoffs, loadClans].map(reading);
/** Each | is a tab, and each slash between spaces ends a line. */
const tsv = (text) => `${text.replaceAll('|', '\t').replaceAll(' / ', '\n')}\n`;

const SCORES = Object.entries({
  NCBIfam: '#ncbi_accession|source_identifier|label|sequence_cutoff|domain_cutoff|hmm_length|family_type|hmm_name'
    + ' / a||x|25|20|99|domain|subunit #2 of it / b|PRK1|y|30||99|equivalog|Name',
  AMRFinderPlus: '#node_id|gene_symbol|hmm_id|hmm_tc1|hmm_tc2|blastrule_complete_wp_coverage|type'
    + ' / ALL|-|-|0|0|0|AMR / n1|g|a|25|20|90|AMR / n2|h|b|30||90|AMR',
  'a header after #': '# Cutoffs, as curated / #model|domain_cutoff|seed_size|sequence_cutoff / a|20|7|25 / b|-|7|30',
  'the same with spaces': '# model domain sequence / a 20 25 / b - 30',
  'the same with commas': '#name,dom_score,seq_score / a,20,25 / b,,30',
  'a remark in prose': '# Pfam domain cutoffs / a 25 20 / b 30',
  'a short remark': '# model cutoff / a 25 20 / b 30',
  'a remark with a tab': '# source|Pfam / a|25|20 / b|30',
  'words run together': 'model|scoreThreshold|mindomscore / a|25|20 / b|30',
  'a remark that has a word for each column': '# HMM score cutoff / a 25 20 / b 30',
  'another remark': '# model cutoffs for the domain search / a|25|20 / b|30',
  'a remark with a comma': '# Family scores, from the paper / a,25,20 / b,30,',
  'write.table': '"model" "sequence" "domain" / "1" "a" 25 20 / "2" "b" 30 NA',
  'write.table with tabs': 'model|sequence|domain / 7|a|25|20 / 9|b|30|NA',
  'write.table with row names': '"sequence" "domain" / "a" 25 20 / "b" 30 NA',
  'write.csv': '"","gene","sequence","domain" / "1","a",25,20 / "2","b",30,NA',
  'write.csv2': '"";"sequence";"domain" / "a";25,0;20 / "b";30;NA',
  pandas: ',model,sequence,domain / 0,a,25.0,20.0 / 1,b,30.0,',
  'pandas, read and saved again': ',Unnamed: 0,KO_id,GA1,GA2 / 0,0,a,25,20 / 1,1,b,30,nan',
  'pandas with an unknown title': ',enzyme,sequence,domain / 0,a,25,20 / 1,b,30,',
  'counts and other limits': 'marker|n_seqs|identity_threshold|mean_score|BitScore|Dom. cut-off'
    + ' / a|5|9|99|25|20 / b|5|9|99|30',
  'noise, trusted and gathering': 'name|noise_cutoff|trusted_cutoff|sequence_GA|domain_GA / a|1|99|25|20 / b|1|99|30|',
  'a caption': 'Table S1. Model cutoffs,, / Exported by the curators,, / ,, / model,sequence,domain / a,25,20 / b,30,',
  'a title with spaces first': 'Long description,Model name,Sequence score,Domain score'
    + ' / an enzyme #1,a,25,20 / its kin,b,30,',
  'a cell of two lines': 'note,model,sequence,domain / "one, / two ""2""",a,25,20 / ,b,30,',
  'a stray quote': 'model|sequence|domain|note / a|25|20|"one / b|30||3"',
  'joined tables': 'model|sequence|domain / a|25|20 / #threshold|model / 30|b',
  'an untitled remark': 'model|sequence|domain / a|25|20|checked / b|30 # by eye|5',
});

for (const [layout, text] of SCORES) {
  test(`scores: ${layout}`, async (t) => {
    t.deepEqual(await cutoffs(tsv(text)), { a: { sequence: 25, domain: 20 }, b: { sequence: 30 } });
  });
}

test('a ko_list under any first title keeps its definitions, which are not stored', async (t) => {
  for (const title of ['knum', '', 'KO_id', 'gene', 'enzyme']) {
    const rows = 'K0||domain|z / K1|60|full|x #1 / K2|7|domain|y';
    const table = await cutoffs(tsv(`${title}|threshold|score_type|definition / ${rows}`));
    t.is(JSON.stringify(table), '{"K0":{},"K1":{"sequence":60},"K2":{"domain":7}}');
    t.deepEqual(Object.values(table).map(({ description }) => description), ['z', 'x #1', 'y']);
  }
});

test('limits on E-values and coverage', async (t) => {
  const padloc = 'hmm.accession|hmm.name|hmm.description|number.seq|length.hmm|e.val.threshold|hmm.coverage.threshold'
    + '|target.coverage.threshold|comments / P1|a|text|12|300|1.00E-25|0.3|0.4|NA / P2|b|NA|3|90|1e-5|NA|NA|NA';
  t.deepEqual(await cutoffs(tsv(padloc)), {
    P1: { evalue: 1e-25, domainEvalue: 1e-25, modelCoverage: 0.3, sequenceCoverage: 0.4 },
    P2: { evalue: 1e-5, domainEvalue: 1e-5 },
  });
  const rows = [
    ['model;E-value;bits / a;1,00E-05;25', { sequence: 25, evalue: 1e-5 }],
    ['model;max evalue;i-Evalue / a;0,001;1', { evalue: 0.001, domainEvalue: 1 }],
    ['model|seq_evalue|min_cov / a|1e-3|35%', { evalue: 0.001, modelCoverage: 0.35 }],
    ['model|coverage (%) / a|50', { modelCoverage: 0.5 }],
  ];
  for (const [text, a] of rows) t.deepEqual(await cutoffs(tsv(text)), { a }, text);
});

const CLANS = [
  'description,clan,pfam_acc / first family,C1,a / second family,,b',
  'Accession|Name|Clan name / a|x|C1 / b|y|',
  '#pfamA_acc|pfamA_id|clan_acc|clan_id / a|x|C1|Fold / b|y||',
  '"pfam" "clan" / "1" "a" "C1" / "2" "b" NA',
  '"clan" / "a" "C1" / "b" NA',
  ',gene,clan / 0,a,C1 / 1,b,',
  'model|group / a|C1 / b|-',
  '# Pfam clans / a C1 / b -',
  ...['N/A', 'nan', 'None', '#N/A', '<NA>', 'No clan', '.'].map((none) => `a|C1 / b|${none}`),
];

test('clans by their titles, and the many ways to write none', async (t) => {
  for (const text of CLANS) t.deepEqual(await clans(tsv(text)), { a: { clan: 'C1' }, b: {} }, text);
  t.deepEqual(await clans(tsv('a|Fold|CL1 / b|Fold|CL1 / c||')), { a: { clan: 'Fold' }, b: { clan: 'Fold' }, c: {} });
});

const IN_DOUBT = [
  [cutoffs, 'model|length|seeds / a|300|25', /^t, line 1: the header has no title for a limit.* "length", "seeds"$/],
  [cutoffs, '#model|length|seeds / a|300|25', /^t, line 1: the header has no title for a limit/],
  [cutoffs, 'model|strict_cutoff|loose_cutoff / a|30|25', /^t, line 1: .* "strict_cutoff", "loose_cutoff" for/],
  [cutoffs, 'model|query_coverage_cutoff / a|0.5', /^t, line 1: .* call it model_coverage or sequence_coverage/],
  [cutoffs, 'sequence|domain / 25|20', /^t, line 1: the header has no title for the models/],
  [cutoffs, 'Curated cutoffs / a|25|20', /^t, line 1: "cutoffs" is not a score/],
  [cutoffs, 'a|1e-25', /^t, line 1: "1e-25" looks like an E-value/],
  [cutoffs, 'model|threshold / a|0.001', /^t, line 2: "0.001" looks like an E-value/],
  [cutoffs, 'model|evalue / a|-5', /^t, line 2: "-5" is not an E-value/],
  [cutoffs, 'model|coverage / a|35', /^t, line 2: "35" is not a coverage/],
  [clans, 'Accession|Name|Description / a|x|text', /^t, line 1: .* no title clan; it has "Accession", "Name"/],
  [clans, 'a|x|CL1 / b|y|CL1', /^t, line 2: the clans are not in the second column/],
  [clans, 'a|x| / b|y|CL1', /^t, line 2: the clans are not in the second column/],
  [clans, 'a|#REF!', /^t, line 1: a row needs/],
];

test('what could be read in two ways is refused', async (t) => {
  for (const [load, text, message] of IN_DOUBT) await t.throwsAsync(load(tsv(text)), { message }, text);
});
