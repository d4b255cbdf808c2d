"""Prints, as JSON, the queries, hits and domains that Biopython finds in a file, given its path and format."""
import json
import sys

from Bio import SearchIO


def domain(hsp):
    return {
        "score": hsp.bitscore,
        "evalue": hsp.evalue,
        "range": [hsp.query_start, hsp.query_end, hsp.hit_start, hsp.hit_end],
        **{name: getattr(hsp, name, None) for name in ["env_start", "env_end", "evalue_cond", "is_included"]},
        "alignment": hsp.hit and [str(hsp.query.seq), hsp.aln_annotation.get("similarity"), str(hsp.hit.seq)],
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
    for query in SearchIO.parse(sys.argv[1], sys.argv[2])
], sys.stdout)
