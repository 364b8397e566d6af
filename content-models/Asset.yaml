id: Asset
extends: DigitalObject
description: One or more files of any kind.
automatic: true
datastreams:
  OCTETS:
    occurs: 1..*
