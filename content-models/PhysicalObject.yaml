id: PhysicalObject
extends: DigitalObject
description: A thing on a shelf. Its record gives the carrier (rdau:P60048) and the location (bf:physicalLocation).
datastreams:
  OCTETS:
    occurs: 0
fields:
  - id: carrier
    common: true
    hint: { en: Such as glass plate or film reel., de: Etwa Glasplatte oder Filmrolle. }
  - id: location
    common: true
    hint: { en: This is public too., de: Auch das ist öffentlich. }
