id: Website
extends: DigitalObject
description: An archived website, as WACZ or WARC.
automatic: true
datastreams:
  OCTETS:
    occurs: 1..*
    formats:
      - { mimeType: application/wacz }
      - { mimeType: application/warc }
      - { mimeType: application/warc+gzip }
