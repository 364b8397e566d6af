import { narrower } from './narrower-rights.js';

const open = { access: 'open' };
const restricted = (more) => ({ access: 'restricted', ...more });
const ada = { user: 'ada' };
const staff = { group: 'staff' };

test.each([
  ['closing', open, restricted({ allow: [ada] }), restricted({ allow: [ada] })],
  ['opening', restricted({ allow: [ada] }), open, restricted({ allow: [ada] })],
  ['an embargo that has ended here', restricted({ openFrom: '2001-01-01' }), open, open],
  ['an embargo that has ended there', restricted(), restricted({ openFrom: '2001-01-01' }), restricted()],
  ['an embargo in place of none', restricted(), restricted({ openFrom: '2991-01-01' }), restricted()],
  [
    'an earlier end',
    restricted({ openFrom: '2992-01-01' }),
    restricted({ openFrom: '2991-01-01' }),
    restricted({ openFrom: '2992-01-01' }),
  ],
  [
    'a further reader of what becomes private',
    restricted({ openFrom: '2991-01-01', allow: [ada] }),
    { access: 'private', allow: [staff, ada] },
    { access: 'private', allow: [ada] },
  ],
  [
    'showing what is private',
    { access: 'private' },
    restricted({ openFrom: '2991-01-01' }),
    { access: 'private' },
  ],
  [
    'a longer grant',
    restricted({ allow: [{ ...ada, until: '2991-01-01' }] }),
    restricted({ allow: [ada] }),
    restricted({ allow: [{ ...ada, until: '2991-01-01' }] }),
  ],
])('%s', (_, present, wanted, expected) => {
  expect(narrower(present, wanted)).toEqual(expected);
});
