export * from './archive/pack.js';
export * from './archive/unpack.js';
export * from './bagit/read-bag.js';
export * from './bagit/write-bag.js';
export * from './pais/export-descriptor.js';
export * from './pais/import-descriptors.js';
export * from './pais/match.js';
export * from './pds4.js';
