id: DigitalObject
description: The base of every model. It asks only for a title.
requiresTitle: true
disseminators: [THUMBNAIL, TEXT_PRESENTATION, INDEX_REPRESENTATION]
fields:
  - id: title
    kind: text
    label: { en: Title, de: Titel }
    key: dce:title
    type: bf:Title
    dc: title
    repeat: true
  - id: agent
    kind: agent
    label: { en: People and organisations, de: Personen und Einrichtungen }
    key: role:*
    vocabulary: roles
    facet: person
    dc: creator
    repeat: true
  - id: description
    kind: longtext
    label: { en: Description, de: Beschreibung }
    key: bf:note
    type: bf:Summary
    dc: description
    repeat: true
  - id: subject
    kind: term
    label: { en: Subject, de: Thema }
    key: dcterms:subject
    facet: subject
    dc: subject
    repeat: true
    common: false
  - id: keyword
    kind: term
    label: { en: Keywords, de: Schlagwörter }
    key: dce:subject
    facet: subject
    dc: subject
    repeat: true
  - id: date
    kind: date
    label: { en: Date, de: Datum }
    key: dcterms:date
    dc: date
    repeat: true
    common: false
  - id: created
    kind: date
    label: { en: Created, de: Entstanden }
    key: dcterms:created
    dc: created
    repeat: true
  - id: modified
    kind: date
    label: { en: Revised, de: Überarbeitet }
    key: dcterms:modified
    dc: modified
    repeat: true
    common: false
  - id: issued
    kind: date
    label: { en: Issued, de: Erschienen }
    key: ['dcterms:issued', 'bf:provisionActivity/bf:date']
    dc: issued
    repeat: true
  - id: accepted
    kind: date
    label: { en: Accepted, de: Angenommen }
    key: dcterms:dateAccepted
    dc: dateAccepted
    repeat: true
    common: false
  - id: copyrighted
    kind: date
    label: { en: Date of copyright, de: Copyright-Datum }
    key: dcterms:dateCopyrighted
    dc: dateCopyrighted
    repeat: true
    common: false
  - id: submitted
    kind: date
    label: { en: Submitted, de: Eingereicht }
    key: dcterms:dateSubmitted
    dc: dateSubmitted
    repeat: true
    common: false
  - id: produced
    kind: date
    label: { en: Produced, de: Hergestellt }
    key: rdau:P60071
    dc: date
    repeat: true
    common: false
  - id: valid
    kind: date
    label: { en: Valid, de: Gültig }
    key: dcterms:valid
    qdc: valid
    repeat: true
    common: false
  - id: available
    kind: date
    label: { en: Available, de: Verfügbar }
    key: dcterms:available
    qdc: available
    repeat: true
    common: false
  - id: language
    kind: term
    label: { en: Language, de: Sprache }
    key: dcterms:language
    plain: true
    vocabulary: languages
    dc: language
    repeat: true
  - id: licence
    kind: term
    label: { en: Licence, de: Lizenz }
    key: edm:rights
    plain: true
    vocabulary: licences
    dc: rights
    repeat: true
  - id: rights-note
    kind: text
    label: { en: Rights note, de: Rechtehinweis }
    key: dce:rights
    dc: rights
    repeat: true
    common: false
  - id: access-note
    kind: term
    label: { en: Conditions of access, de: Zugangsbedingungen }
    key: dcterms:accessRights
    dc: accessRights
    repeat: true
    common: false
  - id: resource-type
    kind: term
    label: { en: Resource type, de: Ressourcentyp }
    key: dcterms:type
    dc: type
    repeat: true
    common: false
  - id: type
    kind: term
    label: { en: Type, de: Objekttyp }
    key: edm:hasType
    facet: type
    dc: type
    repeat: true
    common: false
  - id: publication-type
    kind: term
    label: { en: Publication type, de: Publikationstyp }
    hint: { en: As OpenAIRE is told it., de: So wird er OpenAIRE gemeldet. }
    key: oaire:resourceType
    vocabulary: coar-types
    dc: type
    common: false
  - id: publication-version
    kind: term
    label: { en: Publication version, de: Publikationsfassung }
    key: oaire:version
    vocabulary: coar-versions
    repeat: true
    common: false
  - id: genre
    kind: term
    label: { en: Genre, de: Gattung }
    key: schema:genre
    repeat: true
    common: false
  - id: period
    kind: date
    label: { en: Period covered, de: Behandelter Zeitraum }
    key: ['dcterms:temporal', 'schema:temporalCoverage']
    dc: temporal
    repeat: true
    common: false
  - id: place
    kind: place
    label: { en: Place, de: Ort }
    key: dcterms:spatial
    facet: place
    dc: spatial
    repeat: true
    common: false
  - id: coverage
    kind: text
    label: { en: Coverage, de: Geltungsbereich }
    key: dce:coverage
    dc: coverage
    repeat: true
    common: false
  - id: identifier
    kind: identifier
    label: { en: Identifier, de: Kennung }
    key: rdam:P30004
    repeat: true
    common: false
  - id: shelfmark
    kind: text
    label: { en: Shelf mark, de: Signatur }
    key: bf:shelfMark
    plain: true
    repeat: true
    common: false
  - id: accession-number
    kind: text
    label: { en: Accession number, de: Inventarnummer }
    key: opaque:cco_accessionNumber
    plain: true
    repeat: true
    common: false
  - id: location
    kind: text
    label: { en: Kept at, de: Standort }
    key: bf:physicalLocation
    repeat: true
    common: false
  - id: publisher
    kind: agent
    label: { en: Publisher, de: Verlag }
    key: bf:provisionActivity/bf:agent
    type: schema:Organization
    dc: publisher
    repeat: true
    common: false
  - id: publication-place
    kind: place
    label: { en: Place of publication, de: Erscheinungsort }
    key: bf:provisionActivity/bf:place
    repeat: true
    common: false
  - id: series
    kind: text
    label: { en: Journal or series, de: Zeitschrift oder Reihe }
    key: ['rdau:P60193/dce:title', 'rdau:P60101/dce:title']
    type: bf:Title
    dc: source
    repeat: true
    common: false
  - id: volume
    kind: text
    label: { en: Volume, de: Band }
    key: rdau:P60193/bibo:volume
    plain: true
    repeat: true
    common: false
  - id: issue
    kind: text
    label: { en: Issue, de: Heft }
    key: rdau:P60193/bibo:issue
    plain: true
    repeat: true
    common: false
  - id: issn
    kind: identifier
    label: { en: ISSN, de: ISSN }
    key: ['rdau:P60193/ids:issn', 'rdau:P60101/ids:issn']
    plain: true
    dc: source
    repeat: true
    common: false
  - id: first-page
    kind: text
    label: { en: First page, de: Erste Seite }
    key: schema:pageStart
    plain: true
    repeat: true
    common: false
  - id: last-page
    kind: text
    label: { en: Last page, de: Letzte Seite }
    key: schema:pageEnd
    plain: true
    repeat: true
    common: false
  - id: funder
    kind: term
    label: { en: Funder, de: Fördergeber }
    key: ['frapo:hasFundingAgency', 'frapo:isOutputOf/frapo:hasFundingAgency']
    type: frapo:FundingAgency
    repeat: true
    common: false
  - id: project
    kind: term
    label: { en: Project, de: Projekt }
    key: frapo:isOutputOf
    type: foaf:Project
    repeat: true
    common: false
  - id: award-number
    kind: text
    label: { en: Award number, de: Förderkennzeichen }
    hint:
      en: With several funders, give one for each, in their order.
      de: Bei mehreren Fördergebern je eines, in deren Reihenfolge.
    key: frapo:isOutputOf/frapo:hasProjectIdentifier
    plain: true
    repeat: true
    common: false
  - id: degree
    kind: text
    label: { en: Degree of a thesis, de: Akademischer Grad }
    key: bf:dissertation/bf:degree
    repeat: true
    common: false
  - id: granting-institution
    kind: agent
    label: { en: Granting institution, de: Verleihende Einrichtung }
    key: bf:dissertation/bf:grantingInstitution
    type: schema:Organization
    repeat: true
    common: false
  - id: department
    kind: term
    label: { en: Department, de: Organisationseinheit }
    key: rdax:P00009
    type: aiiso:Department
    repeat: true
    common: false
  - id: source
    kind: text
    label: { en: Source, de: Quelle }
    key: dce:source
    dc: source
    repeat: true
    common: false
  - id: contents
    kind: longtext
    label: { en: Table of contents, de: Inhaltsverzeichnis }
    key: bf:tableOfContents
    type: bf:TableOfContents
    qdc: tableOfContents
    repeat: true
    common: false
  - id: provenance
    kind: longtext
    label: { en: Provenance, de: Provenienz }
    key: dcterms:provenance
    type: dcterms:ProvenanceStatement
    qdc: provenance
    repeat: true
    common: false
  - id: inscription
    kind: longtext
    label: { en: Inscription, de: Beschriftung }
    key: vra:hasInscription
    type: vra:Inscription
    repeat: true
    common: false
  - id: extent
    kind: text
    label: { en: Extent, de: Umfang }
    key: ['rdau:P60550', 'schema:duration']
    qdc: extent
    repeat: true
    common: false
  - id: carrier
    kind: term
    label: { en: Carrier, de: Träger }
    key: rdau:P60048
    qdc: medium
    repeat: true
    common: false
  - id: material
    kind: term
    label: { en: Material, de: Material }
    key: vra:material
    type: vra:Material
    qdc: medium
    repeat: true
    common: false
  - id: format
    kind: term
    label: { en: Format, de: Format }
    key: dce:format
    dc: format
    repeat: true
    common: false
  - id: cites
    kind: term
    label: { en: Cites, de: Zitiert }
    key: cito:cites
    type: rdfs:Resource
    qdc: references
    repeat: true
    common: false
  - id: see-also
    kind: url
    label: { en: See also, de: Siehe auch }
    key: rdfs:seeAlso
    repeat: true
    common: false
  - id: related
    kind: text
    label: { en: Related, de: Verwandtes }
    key: dce:relation
    dc: relation
    repeat: true
    common: false
