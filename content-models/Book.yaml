id: Book
extends: Container
description: A sequence of pages.
members:
  - { models: [Page, Picture], occurs: 0..* }
disseminators: [PDF_PRESENTATION]
