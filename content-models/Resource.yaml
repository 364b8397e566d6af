id: Resource
extends: DigitalObject
description: A link to something kept elsewhere.
automatic: true
datastreams:
  LINK:
    occurs: 1
  OCTETS:
    occurs: 0
