id: DigitalObject
description: The base of every model. It asks only for a title.
requiresTitle: true
disseminators: [THUMBNAIL, TEXT_PRESENTATION, INDEX_REPRESENTATION]
