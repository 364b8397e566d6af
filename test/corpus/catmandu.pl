# Takes an object through its life with Catmandu's client, and prints what it got as JSON.
use strict;
use warnings;
use Catmandu::FedoraCommons;
use JSON;

my ($url, $user, $password, $foxml, $file) = @ARGV;
my $fedora = Catmandu::FedoraCommons->new($url, $user, $password);

sub call {
    my ($method, @arguments) = @_;
    my $answer = $fedora->$method(@arguments);
    die "$method: " . $answer->raw unless $answer->is_ok;
    return $answer->parse_content;
}

my %got = (version => call('describe')->{repositoryVersion}, next => call('getNextPID'));
my $pid = $got{pid} = call('ingest', pid => 'new', file => $foxml)->{pid};
call('addDatastream', pid => $pid, dsID => 'PICTURE', file => $file, mimeType => 'image/jpeg');
call('addDatastream', pid => $pid, dsID => 'NOTE', xml => '<note>one</note>');
call('modifyDatastream', pid => $pid, dsID => 'NOTE', xml => '<note>two</note>');
call('setDatastreamState', pid => $pid, dsID => 'PICTURE', dsState => 'I');
call('modifyObject', pid => $pid, label => 'Changed by Catmandu');
call('addRelationship', pid => $pid, relation => ["info:fedora/$pid", 'http://example.org/name', 'Mill']);

$got{found} = [map { $_->{label} } @{ call('findObjects', query => "pid=$pid")->{results} }];
$got{profile} = call('getObjectProfile', pid => $pid);
$got{datastreams} = [map { $_->{dsid} } @{ call('listDatastreams', pid => $pid)->{datastream} }];
$got{picture} = call('getDatastream', pid => $pid, dsID => 'PICTURE')->{profile};
$got{note} = call('getDatastreamDissemination', pid => $pid, dsID => 'NOTE');
$got{history} = [map { $_->{dsVersionID} } @{ call('getDatastreamHistory', pid => $pid, dsID => 'NOTE')->{profile} }];
$got{services} = [map { $_->{pid} } @{ call('listMethods', pid => $pid)->{sDef} }];
$got{names} = call('getRelationships', pid => $pid, relation => [undef, 'http://example.org/name'])->size;
$got{export} = call('export', pid => $pid, context => 'archive');
$got{purged} = call('purgeDatastream', pid => $pid, dsID => 'NOTE');
call('purgeObject', pid => $pid);
$got{remains} = $fedora->getObjectProfile(pid => $pid)->is_ok ? 1 : 0;
print encode_json(\%got);
