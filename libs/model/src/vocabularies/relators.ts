/**
 * The MARC relators of the Library of Congress, with the three that it has discontinued: on each line the code, the
 * English term and a German one. The German terms are model-labelled.
 */
export const RELATORS = `abr|Abridger|Kürzende Person
acp|Art copyist|Kunstkopist/in
act|Actor|Schauspieler/in
adi|Art director|Artdirector
adp|Adapter|Bearbeiter/in
aft|Author of afterword, colophon, etc.|Verfasser/in von Nachwort oder Kolophon
anc|Announcer|Ansager/in
anl|Analyst|Analytiker/in
anm|Animator|Trickfilmzeichner/in
ann|Annotator|Verfasser/in von Anmerkungen
ant|Bibliographic antecedent|Urheber/in der Vorlage
ape|Appellee|Berufungsbeklagte Partei
apl|Appellant|Berufungsführende Partei
app|Applicant|Antragsteller/in
aqt|Author in quotations or text abstracts|Zitierte/r Verfasser/in
arc|Architect|Architekt/in
ard|Artistic director|Künstlerische Leitung
arr|Arranger|Arrangeur/in
art|Artist|Künstler/in
asg|Assignee|Rechtsnachfolger/in
asn|Associated name|Zugehöriger Name
ato|Autographer|Autogrammgeber/in
att|Attributed name|Zugeschriebener Name
auc|Auctioneer|Auktionator/in
aud|Author of dialog|Dialogautor/in
aue|Audio engineer|Audiotechniker/in
aui|Author of introduction, etc.|Verfasser/in von Einleitung oder Vorwort
aup|Audio producer|Audioproduzent/in
aus|Screenwriter|Drehbuchautor/in
aut|Author|Autor/in
bdd|Binding designer|Einbandgestalter/in
bjd|Bookjacket designer|Schutzumschlaggestalter/in
bka|Book artist|Buchkünstler/in
bkd|Book designer|Buchgestalter/in
bkp|Book producer|Buchhersteller/in
blw|Blurb writer|Verfasser/in des Klappentexts
bnd|Binder|Buchbinder/in
bpd|Bookplate designer|Exlibrisgestalter/in
brd|Broadcaster|Sender
brl|Braille embosser|Brailledrucker/in
bsl|Bookseller|Buchhändler/in
cad|Casting director|Castingleitung
cas|Caster|Gießer/in
ccp|Conceptor|Konzept
chr|Choreographer|Choreograf/in
clb|Collaborator|Mitarbeiter/in
cli|Client|Kundschaft
cll|Calligrapher|Kalligraf/in
clr|Colorist|Kolorist/in
clt|Collotyper|Lichtdrucker/in
cmm|Commentator|Kommentator/in
cmp|Composer|Komponist/in
cmt|Compositor|Schriftsetzer/in
cnd|Conductor|Dirigent/in
cng|Cinematographer|Bildgestalter/in
cns|Censor|Zensor/in
coe|Contestant-appellee|Anfechtende Partei, berufungsbeklagt
col|Collector|Sammler/in
com|Compiler|Zusammenstellung
con|Conservator|Konservator/in
cop|Camera operator|Kameraführung
cor|Collection registrar|Registrar/in
cos|Contestant|Anfechtende Partei
cot|Contestant-appellant|Anfechtende Partei, berufungsführend
cou|Court governed|Geregeltes Gericht
cov|Cover designer|Umschlaggestalter/in
cpc|Copyright claimant|Beansprucht das Urheberrecht
cpe|Complainant-appellee|Beschwerdeführende Partei, berufungsbeklagt
cph|Copyright holder|Rechteinhaber/in
cpl|Complainant|Beschwerdeführende Partei
cpt|Complainant-appellant|Beschwerdeführende Partei, berufungsführend
cre|Creator|Urheber/in
crp|Correspondent|Korrespondent/in
crr|Corrector|Korrektor/in
crt|Court reporter|Gerichtsstenograf/in
csl|Consultant|Berater/in
csp|Consultant to a project|Projektberater/in
cst|Costume designer|Kostümbildner/in
ctb|Contributor|Mitwirkende/r
cte|Contestee-appellee|Anfechtungsgegner/in, berufungsbeklagt
ctg|Cartographer|Kartograf/in
ctr|Contractor|Vertragspartner/in
cts|Contestee|Anfechtungsgegner/in
ctt|Contestee-appellant|Anfechtungsgegner/in, berufungsführend
cur|Curator|Kurator/in
cwt|Commentator for written text|Textkommentator/in
dbd|Dubbing director|Synchronregie
dbp|Distribution place|Vertriebsort
dfd|Defendant|Beklagte Partei
dfe|Defendant-appellee|Beklagte Partei, berufungsbeklagt
dft|Defendant-appellant|Beklagte Partei, berufungsführend
dgc|Degree committee member|Mitglied der Prüfungskommission
dgg|Degree granting institution|Gradverleihende Institution
dgs|Degree supervisor|Akademische/r Betreuer/in
dis|Dissertant|Dissertant/in
djo|DJ|DJ
dln|Delineator|Reinzeichner/in
dnc|Dancer|Tänzer/in
dnr|Donor|Schenker/in
dpc|Depicted|Dargestellt
dpt|Depositor|Leihgeber/in eines Depositums
drm|Draftsman|Technische/r Zeichner/in
drt|Director|Regisseur/in
dsr|Designer|Gestalter/in
dst|Distributor|Vertrieb
dtc|Data contributor|Datenlieferant/in
dte|Dedicatee|Widmungsempfänger/in
dtm|Data manager|Datenmanager/in
dto|Dedicator|Widmende/r
dub|Dubious author|Zweifelhafte/r Autor/in
edc|Editor of compilation|Herausgeber/in einer Sammlung
edd|Editorial director|Chefredakteur/in
edm|Editor of moving image work|Schnitt eines Bewegtbildwerks
edt|Editor|Herausgeber/in
egr|Engraver|Stecher/in
elg|Electrician|Elektriker/in
elt|Electrotyper|Galvanoplastiker/in
eng|Engineer|Ingenieur/in
enj|Enacting jurisdiction|Normerlassende Gebietskörperschaft
etr|Etcher|Radierer/in
evp|Event place|Veranstaltungsort
exp|Expert|Sachverständige/r
fac|Facsimilist|Faksimilist/in
fds|Film distributor|Filmverleih
fld|Field director|Leitung der Feldforschung
flm|Film editor|Filmeditor/in
fmd|Film director|Filmregisseur/in
fmk|Filmmaker|Filmemacher/in
fmo|Former owner|Vorbesitzer/in
fmp|Film producer|Filmproduzent/in
fnd|Funder|Fördergeber/in
fon|Founder|Gründer/in
fpy|First party|Erste Vertragspartei
frg|Forger|Fälscher/in
gdv|Game developer|Spieleentwickler/in
gis|Geographic information specialist|Geoinformatiker/in
grt|Graphic technician|Grafiktechniker/in
his|Host institution|Gastgebende Institution
hnr|Honoree|Geehrte/r
hst|Host|Gastgeber/in
ill|Illustrator|Illustrator/in
ilu|Illuminator|Buchmaler/in
ink|Inker|Tuschezeichner/in
ins|Inscriber|Verfasser/in eines Eintrags
inv|Inventor|Erfinder/in
isb|Issuing body|Herausgebendes Organ
itr|Instrumentalist|Instrumentalist/in
ive|Interviewee|Befragte Person
ivr|Interviewer|Interviewer/in
jud|Judge|Richter/in
jug|Jurisdiction governed|Geregelte Gebietskörperschaft
lbr|Laboratory|Labor
lbt|Librettist|Librettist/in
ldr|Laboratory director|Laborleitung
led|Lead|Leitung
lee|Libelee-appellee|Beklagte Partei im See- oder Kirchenrecht, berufungsbeklagt
lel|Libelee|Beklagte Partei im See- oder Kirchenrecht
len|Lender|Leihgeber/in
let|Libelee-appellant|Beklagte Partei im See- oder Kirchenrecht, berufungsführend
lgd|Lighting designer|Lichtgestalter/in
lie|Libelant-appellee|Klagende Partei im See- oder Kirchenrecht, berufungsbeklagt
lil|Libelant|Klagende Partei im See- oder Kirchenrecht
lit|Libelant-appellant|Klagende Partei im See- oder Kirchenrecht, berufungsführend
lsa|Landscape architect|Landschaftsarchitekt/in
lse|Licensee|Lizenznehmer/in
lso|Licensor|Lizenzgeber/in
ltg|Lithographer|Lithograf/in
ltr|Letterer|Letterer/in
lyr|Lyricist|Textdichter/in
mcp|Music copyist|Notenkopist/in
mdc|Metadata contact|Kontakt für Metadaten
med|Medium|Medium
mfp|Manufacture place|Herstellungsort
mfr|Manufacturer|Hersteller/in
mka|Makeup artist|Maskenbildner/in
mod|Moderator|Diskussionsleitung
mon|Monitor|Aufsicht
mrb|Marbler|Marmorierer/in
mrk|Markup editor|Textauszeichnung
msd|Musical director|Musikalische Leitung
mte|Metal-engraver|Metallstecher/in
mtk|Minute taker|Protokollführung
mup|Music programmer|Musikprogrammierer/in
mus|Musician|Musiker/in
mxe|Mixing engineer|Tonmischung
nan|News anchor|Nachrichtensprecher/in
nrt|Narrator|Erzähler/in
onp|Onscreen participant|Teilnehmer/in vor der Kamera
opn|Opponent|Opponent/in
org|Originator|Initiator/in
orm|Organizer|Veranstalter/in
osp|Onscreen presenter|Moderator/in vor der Kamera
oth|Other|Sonstige
own|Owner|Eigentümer/in
pad|Place of address|Bestimmungsort
pan|Panelist|Podiumsgast
pat|Patron|Auftraggeber/in
pbd|Publishing director|Verlagsleitung
pbl|Publisher|Verlag
pdr|Project director|Projektleitung
pfr|Proofreader|Korrekturleser/in
pht|Photographer|Fotograf/in
plt|Platemaker|Druckformhersteller/in
pma|Permitting agency|Genehmigende Behörde
pmn|Production manager|Produktionsleitung
pnc|Penciller|Vorzeichner/in
pop|Printer of plates|Tafeldrucker/in
ppm|Papermaker|Papiermacher/in
ppt|Puppeteer|Puppenspieler/in
pra|Praeses|Präses
prc|Process contact|Kontakt für das Verfahren
prd|Production personnel|Produktionspersonal
pre|Presenter|Präsentation
prf|Performer|Ausführende/r
prg|Programmer|Programmierer/in
prm|Printmaker|Druckgrafiker/in
prn|Production company|Produktionsfirma
pro|Producer|Produzent/in
prp|Production place|Entstehungsort
prs|Production designer|Szenenbildner/in
prt|Printer|Drucker/in
prv|Provider|Anbieter/in
pta|Patent applicant|Patentanmelder/in
pte|Plaintiff-appellee|Klagende Partei, berufungsbeklagt
ptf|Plaintiff|Klagende Partei
pth|Patent holder|Patentinhaber/in
ptt|Plaintiff-appellant|Klagende Partei, berufungsführend
pup|Publication place|Erscheinungsort
rap|Rapporteur|Berichterstatter/in
rbr|Rubricator|Rubrikator/in
rcd|Recordist|Tonaufnahme
rce|Recording engineer|Aufnahmetechniker/in
rcp|Addressee|Adressat/in
rdd|Radio director|Hörfunkregisseur/in
red|Redaktor|Redaktor/in
ren|Renderer|Visualisierung
res|Researcher|Forscher/in
rev|Reviewer|Rezensent/in
rpc|Radio producer|Hörfunkproduzent/in
rps|Repository|Aufbewahrende Einrichtung
rpt|Reporter|Reporter/in
rpy|Responsible party|Verantwortliche/r
rse|Respondent-appellee|Antragsgegner/in, berufungsbeklagt
rsg|Restager|Neueinstudierung
rsp|Respondent|Respondent/in
rsr|Restorationist|Restaurator/in
rst|Respondent-appellant|Antragsgegner/in, berufungsführend
rth|Research team head|Leitung der Forschungsgruppe
rtm|Research team member|Mitglied der Forschungsgruppe
rxa|Remix artist|Remixer/in
sad|Scientific advisor|Wissenschaftliche Beratung
sce|Scenarist|Szenarist/in
scl|Sculptor|Bildhauer/in
scr|Scribe|Schreiber/in
sde|Sound engineer|Toningenieur/in
sds|Sound designer|Tongestalter/in
sec|Secretary|Sekretär/in
sfx|Special effects provider|Spezialeffekte
sgd|Stage director|Bühnenregisseur/in
sgn|Signer|Unterzeichner/in
sht|Supporting host|Unterstützende Einrichtung
sll|Seller|Verkäufer/in
sng|Singer|Sänger/in
spk|Speaker|Redner/in
spn|Sponsor|Sponsor/in
spy|Second party|Zweite Vertragspartei
srv|Surveyor|Vermesser/in
std|Set designer|Bühnenbildner/in
stg|Setting|Schauplatz
stl|Storyteller|Geschichtenerzähler/in
stm|Stage manager|Inspizient/in
stn|Standards body|Normungsorganisation
str|Stereotyper|Stereotypeur/in
swd|Software developer|Softwareentwickler/in
tad|Technical advisor|Fachberater/in
tau|Television writer|Fernsehautor/in
tcd|Technical director|Technische Leitung
tch|Teacher|Lehrer/in
ths|Thesis advisor|Betreuer/in der Abschlussarbeit
tld|Television director|Fernsehregisseur/in
tlg|Television guest|Fernsehgast
tlh|Television host|Fernsehmoderator/in
tlp|Television producer|Fernsehproduzent/in
trc|Transcriber|Transkription
trl|Translator|Übersetzer/in
tyd|Type designer|Schriftgestalter/in
tyg|Typographer|Typograf/in
uvp|University place|Hochschulort
vac|Voice actor|Synchronsprecher/in
vdg|Videographer|Videograf/in
vfx|Visual effects provider|Visuelle Effekte
voc|Vocalist|Vokalist/in
wac|Writer of added commentary|Verfasser/in eines ergänzenden Kommentars
wal|Writer of added lyrics|Verfasser/in ergänzender Liedtexte
wam|Writer of accompanying material|Verfasser/in von Begleitmaterial
wat|Writer of added text|Verfasser/in von Zusatztexten
waw|Writer of afterword|Verfasser/in eines Nachworts
wdc|Woodcutter|Holzschneider/in
wde|Wood engraver|Holzstecher/in
wfs|Writer of film story|Verfasser/in der Filmhandlung
wft|Writer of intertitles|Verfasser/in von Zwischentiteln
wfw|Writer of foreword|Verfasser/in eines Geleitworts
win|Writer of introduction|Verfasser/in einer Einleitung
wit|Witness|Zeugin oder Zeuge
wpr|Writer of preface|Verfasser/in eines Vorworts
wst|Writer of supplementary textual content|Verfasser/in von ergänzendem Text
wts|Writer of television story|Verfasser/in der Fernsehhandlung`;
