id: Picture
extends: DigitalObject
description: A still image.
automatic: true
datastreams:
  OCTETS:
    occurs: 1
    formats:
      - { mimeType: image/tiff, registry: PRONOM, id: fmt/353 }
      - { mimeType: image/jpeg }
      - { mimeType: image/png }
      - { mimeType: image/gif }
      - { mimeType: image/webp }
      - { mimeType: image/avif }
      - { mimeType: image/jp2 }
      - { mimeType: image/jpx }
      - { mimeType: image/j2c }
      - { mimeType: image/bmp }
      - { mimeType: image/heic }
      - { mimeType: image/heif }
disseminators: [IMAGE_PRESENTATION, THUMBNAIL, PDF_PRESENTATION]
