// The queries of the fixtures, and what HMMER 3's phmmer and jackhmmer give for them.
import { readSequences, unpackBatch } from 'hmmstream';
import { collect, feed } from 'hmmstream/testing';
import { fixture } from './files.js';

export const queries = (await collect(feed(fixture('queries.fa')), readSequences())).flatMap(unpackBatch);

export const recordedQueries = (name, kind = 'txt') => String(fixture(`hmmer3-queries/${name}.${kind}`));

export const withoutAuthor = (alignment) => alignment.replace(/^#=GF AU.*\n/gm, '');
