// COAR's resource types and version types, as far as the schema of OpenAIRE's guidelines 4.0 takes them.
import { type Concept, lazy } from './concept.js';

const COAR = 'http://purl.org/coar';
export const coarIri = (list: 'resource_type' | 'version' | 'access_right', code: string): string =>
  `${COAR}/${list}/${code}`;

/** Code, English, German, and further names. Those in camel case are the terms of `info:eu-repo/semantics`. */
const TYPES = `c_1162|annotation|Annotation
c_7a1f|bachelor thesis|Bachelorarbeit|bachelor's thesis|bachelorThesis
c_86bc|bibliography|Bibliografie
c_2f33|book|Buch|monograph|Monografie
c_3248|book part|Buchkapitel|book chapter|bookPart
c_ba08|book review|Buchrezension
c_12cc|cartographic material|Kartenmaterial|cartographic
c_c94f|conference object|Konferenzbeitrag|conference output|conferenceObject
c_5794|conference paper|Konferenzaufsatz
c_18cp|conference paper not in proceedings|Konferenzaufsatz außerhalb eines Tagungsbands
c_6670|conference poster|Konferenzposter
c_18co|conference poster not in proceedings|Konferenzposter außerhalb eines Tagungsbands
c_f744|conference proceedings|Tagungsband
c_3e5a|contribution to journal|Zeitschriftenbeitrag|contributionToPeriodical
c_beb9|data paper|Datenartikel
c_ddb1|dataset|Datensatz|research data|Forschungsdaten
c_db06|doctoral thesis|Dissertation|Doktorarbeit|doctoralThesis
c_b239|editorial|Editorial
c_c513|image|Bild
c_e9a0|interactive resource|Interaktive Ressource|InteractiveResource
c_18ww|internal report|Interner Bericht
c_0640|journal|Zeitschrift
c_6501|journal article|Zeitschriftenartikel|article|Artikel
c_8544|lecture|Vortrag
c_0857|letter|Brief
c_545b|letter to the editor|Leserbrief
c_12cd|map|Landkarte
c_bdcc|master thesis|Masterarbeit|master's thesis|masterThesis
c_18wz|memorandum|Memorandum
c_8a7e|moving image|Bewegtbild|MovingImage
c_18cd|musical composition|Komposition
c_18cw|musical notation|Noten|notated music
c_1843|other|Sonstiges
c_18wq|other type of report|Sonstiger Bericht
c_15cd|patent|Patent
c_2659|periodical|Periodikum
c_186u|policy report|Politikbericht
c_816b|preprint|Preprint
c_18op|project deliverable|Projektergebnis
c_93fc|report|Bericht
c_ba1f|report part|Teil eines Berichts|reportPart
c_18hj|report to funding agency|Bericht an den Fördergeber
c_2df8fbb1|research article|Forschungsartikel
c_baaf|research proposal|Forschungsantrag
c_18ws|research report|Forschungsbericht
c_efa0|review|Rezension
c_dcae04bc|review article|Übersichtsartikel
c_5ce6|software|Software
c_18cc|sound|Tonaufnahme|sound recording
c_ecc8|still image|Standbild|StillImage
c_71bd|technical documentation|Technische Dokumentation
c_18gh|technical report|Technischer Bericht
c_18cf|text|Text
c_46ec|thesis|Hochschulschrift
c_12ce|video|Video
c_7ad9|website|Website
c_393c|workflow|Workflow
c_8042|working paper|Arbeitspapier|workingPaper`;

/** The first further name is the abbreviation, which OpenAIRE takes as the label. */
const VERSIONS = `c_b1a7d7d4d402bcce|author's original|Originalfassung|AO|draft
c_71e4c1898caa6e32|submitted version|Eingereichte Fassung|SMUR|submitted manuscript under review|submittedVersion
c_ab4af688f83e57aa|accepted version|Angenommene Fassung|AM|accepted manuscript|acceptedVersion
c_fa2ee174bc00049f|proof|Korrekturfahne|P
c_970fb48d4fbd8a85|published version|Verlagsfassung|VoR|version of record|publishedVersion
c_e19f295774971610|corrected version|Berichtigte Verlagsfassung|CVoR|corrected version of record
c_dc82b40f9837b551|enhanced version|Erweiterte Verlagsfassung|EVoR|enhanced version of record
c_be7fb7dd8ff6fe43|not applicable or unknown|Nicht zutreffend oder unbekannt|NA`;

const conceptsIn = (list: 'resource_type' | 'version', lines: string): Concept[] =>
  lines.split('\n').map((line) => {
    const [code = '', english = '', german = '', ...further] = line.split('|');
    return {
      iri: coarIri(list, code),
      labels: [
        { text: english, language: 'eng' },
        { text: german, language: 'deu' },
      ],
      altLabels: further.map((text) => ({ text })),
    };
  });

export const coarTypeConcepts = lazy(() => conceptsIn('resource_type', TYPES));
export const coarVersionConcepts = lazy(() => conceptsIn('version', VERSIONS));
