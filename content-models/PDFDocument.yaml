id: PDFDocument
extends: DigitalObject
description: A document in PDF.
automatic: true
datastreams:
  OCTETS:
    occurs: 1
    formats:
      - { mimeType: application/pdf }
disseminators: [IMAGE_PRESENTATION, TEXT_PRESENTATION, THUMBNAIL, PDF_PRESENTATION]
