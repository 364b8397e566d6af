id: Container
extends: DigitalObject
description: One unit made of its owner's objects. Its rights apply to them too.
datastreams:
  OCTETS:
    occurs: 0
