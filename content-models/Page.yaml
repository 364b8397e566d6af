id: Page
extends: Picture
description: One page of a Book. Its text can go in FULLTEXT.
