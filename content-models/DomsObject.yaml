id: DomsObject
extends: DigitalObject
description: The base type of DOMS. It has shared rights, and is in at least one collection.
relations:
  - { predicate: hasRights, target: Rights, occurs: 1 }
  - { predicate: isPartOfCollection, target: Collection, occurs: 1..* }
