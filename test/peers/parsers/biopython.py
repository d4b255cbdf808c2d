"""Prints, as JSON, the queries, hits and domains that Biopython finds in a HMMER 2 report."""
import json
import sys

from Bio import SearchIO


def domain(hsp):
    return {
        "score": hsp.bitscore,
        "evalue": hsp.evalue,
        "range": [hsp.query_start, hsp.query_end, hsp.hit_start, hsp.hit_end],
        "alignment": hsp.hit and [str(hsp.query.seq), hsp.aln_annotation["similarity"], str(hsp.hit.seq)],
    }


def hit(found):
    return {
        "name": found.id,
        "description": found.description,
        "score": found.bitscore,
        "evalue": found.evalue,
        "domains": [domain(hsp) for hsp in found],
    }


json.dump([
    {"name": query.id, "program": query.program, "version": query.version, "hits": [hit(found) for found in query]}
    for query in SearchIO.parse(sys.argv[1], "hmmer2-text")
], sys.stdout)
