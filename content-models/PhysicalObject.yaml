id: PhysicalObject
extends: DigitalObject
description: A thing on a shelf. Its record gives the carrier (rdau:P60048) and the location (bf:physicalLocation).
datastreams:
  OCTETS:
    occurs: 0
