// What phmmer and jackhmmer share: their queries are sequences.
import type { Readable } from 'node:stream';
import type { ParsedFlags } from '../flags/flags.js';
import { hmmer3Format, openHmmer3Sequences } from '../files/sources.js';
import { option } from './options.js';
import { formatOption } from './search.js';
import { ALIGNMENT_OPTION } from './search-options.js';

export const OPERANDS = ['<seqfile>', '<seqdb>'];

export const HITS_ALIGNMENT_OPTION = { '-A': option(ALIGNMENT_OPTION['-A'], { echo: 'MSA of hits saved to file' }) };

export const FORMAT_OPTIONS = {
  '--qformat': formatOption('queries', 'query <seqfile> format asserted'),
  '--tformat': formatOption('targets', 'target <seqdb> format asserted'),
};

export function openQueries(flags: ParsedFlags<typeof FORMAT_OPTIONS>): Readable {
  return openHmmer3Sequences([flags.operands[0]], { format: hmmer3Format(flags.get('--qformat')) }).batches;
}
