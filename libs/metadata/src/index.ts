export * from './decode.js';
export * from './json.js';
export * from './record.js';
export * from './rights-xml.js';
export * from './xml.js';
