id: Audio
extends: DigitalObject
description: A sound recording.
automatic: true
datastreams:
  OCTETS:
    occurs: 1
    formats:
      - { mimeType: audio/* }
disseminators: [SOUND_PRESENTATION, WAVEFORM, THUMBNAIL]
