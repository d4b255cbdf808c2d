// What `hmmstream --help` prints.
import { VERSION } from '../lib/base/version.js';

export const OVERVIEW = `\
hmmstream ${VERSION}: profile HMM search for protein and DNA sequences, compatible with HMMER 2 and HMMER 3

Usage: hmmstream <command> [options] <files>

Search:
  annotate   find a library's domains in genomes or proteomes, with no flags to learn
  search     search sequences with a model
  pfam       annotate each sequence with the domains of a library
  phmmer     search sequences with one protein
  jackhmmer  gather a protein's family, by searching in rounds
  nhmmer     search DNA of any length with a model, an alignment or a sequence

Models and alignments:
  build      build models from alignments
  calibrate  calibrate the E-values of models
  align      align sequences to a model
  emit       generate sequences from models
  convert    convert models to another format
  fetch      take one model from a library
  index      index a library for fetch

Clusters and pipelines:
  merge      join the parts of a sharded search
  link       stand in for HMMER 2 or HMMER 3 under its programs' names

Examples:
  hmmstream annotate Pfam-A.hmm.gz genomes/ -o domains.tsv --counts families.tsv
  hmmstream jackhmmer -A family.sto query.fa uniref90.fa.gz
  hmmstream search globin.hmm nr.gz

Except in annotate, results are HMMER 2's by default. For Pfam and other HMMER 3 models, add --engine hmmer3.
"hmmstream <command> --help" describes a command; "hmmstream --version" prints the version.
With HMMER 3's own options:
  hmmsearch3, hmmscan, nhmmscan, hmmbuild3, hmmalign3, hmmpress, hmmfetch3, hmmstat,
  hmmemit3, hmmconvert3, hmmlogo, alimask, esl-sfetch, esl-reformat.
`;
