# Prints, as JSON, the queries, hits and domains that BioPerl finds in a report of HMMER 2 or HMMER 3.
use strict;
use warnings;
use Bio::SearchIO;
use JSON::PP;

sub domain {
    my ($hsp) = @_;
    return {
        score     => $hsp->score,
        evalue    => $hsp->evalue,
        range     => [map { ($hsp->start($_), $hsp->end($_)) } qw(query hit)],
        alignment => [$hsp->query_string, $hsp->homology_string, $hsp->hit_string],
    };
}

sub hit {
    my ($hit) = @_;
    return {
        name        => $hit->name,
        description => $hit->description,
        score       => $hit->raw_score,
        evalue      => $hit->significance,
        domains     => [map { domain($_) } $hit->hsps],
    };
}

my $report = Bio::SearchIO->new(-format => 'hmmer', -file => $ARGV[0]);
my @queries;
while (my $query = $report->next_result) {
    push @queries, {
        name    => $query->query_name,
        program => $query->algorithm,
        version => $query->algorithm_version,
        hits    => [map { hit($_) } $query->hits],
    };
}
print encode_json(\@queries);
