/** How the routes start that PHAIDRA has under `/api` and that are not offered here. */
const LEFT_OUT = [
  // Vocabularies, directories and other systems.
  'vocabulary|languages|licenses|terms|directory|users|gnd|geonames|alma|resolve|shibboleth',
  // The site and its administration.
  'settings|config|cms|termsofuse|feedback|help|utils|state|stats|jwks|openapi|robotstxt|ir|lists?|rss',
  'index|objects|streaming|tikaserver',
  // Converters, validators and templates.
  'uwmetadata|mods|geo|dc|rights|annotations|members/order|jsonld',
  // What lies below routes that are offered.
  'oai|search|imageserver',
  'object/[^/]+/(comp|md5|uwmetadata|mods|geo|index|stats|related|threed|3d_resource|360|360_frames?)',
];
const PATTERN = new RegExp(`^/api/(${LEFT_OUT.join('|')})(/|$)`);

export const isLeftOut = (path: string): boolean => PATTERN.test(path);
