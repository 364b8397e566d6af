id: Video
extends: DigitalObject
description: A moving image.
automatic: true
datastreams:
  OCTETS:
    occurs: 1
    formats:
      - { mimeType: video/* }
      - { mimeType: application/mxf }
disseminators: [VIDEO_PRESENTATION, IMAGE_PRESENTATION, THUMBNAIL]
