id: Rights
extends: DigitalObject
description: Access rules that many objects share, each through a hasRights relation.
datastreams:
  OCTETS:
    occurs: 0
