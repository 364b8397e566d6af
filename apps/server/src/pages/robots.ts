/** What has no end of combinations, or is made anew for each request. Pages, files, pictures and OAI-PMH stay open. */
const DISALLOWED = [
  '/search',
  '/feed?*q=',
  '/feed?*facet=',
  '/sparql',
  // A search engine needs the plain list to draw the home page.
  '/api/v1/objects?*q=',
  '/api/v1/objects?*facet=',
  '/api/v1/facets/',
  '/api/v1/citations',
  '/api/v1/statistics',
  '/api/v1/objects/*/search',
  '/api/v1/objects/*/bag',
  '/api/v1/objects/*/zip',
  '/api/v1/objects/*/disseminators/PDF_PRESENTATION',
  '/*MilliSecs=',
  '/iiif/*/search/',
  '/api/search/',
  '/fedora/search',
  '/fedora/objects?',
  '/fedora/objects/*/export',
];

export const robotsText = (base: string): string =>
  [
    'User-agent: *',
    ...DISALLOWED.map((path) => `Disallow: ${path}`),
    `Sitemap: ${base}/sitemap.xml`,
    '',
  ].join('\n');
