id: Collection
extends: DigitalObject
description: A loose list of anybody's objects. It passes no rights on to them.
datastreams:
  OCTETS:
    occurs: 0
